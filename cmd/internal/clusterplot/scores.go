package clusterplot

import (
	"cmp"
	"fmt"
	"image/color"
	"math"
	"slices"

	"gonum.org/v1/plot"
	"gonum.org/v1/plot/plotter"
	"gonum.org/v1/plot/vg"
	"gonum.org/v1/plot/vg/draw"

	"wad/cmd/internal/chart"
	"wad/lib/cluster"
)

// samples is at how many values of eps a curve is drawn, however many steps it has.
const samples = 700

// dashes tell the curves apart without their colours.
var dashes = [][]vg.Length{nil, {6, 2}, {2, 2}, {6, 2, 2, 2}, {10, 3}}

// Scores are what the tuner had to choose from.
type Scores struct {
	Objective cluster.Objective
	Curves    []cluster.Curve
	Low, High float64 // the range of eps searched, if not all
}

func (s Scores) panel(chosen cluster.Settings) *plot.Plot {
	p := chart.New()
	p.Title.Padding = titleGap
	p.Title.Text = fmt.Sprintf("eps %.6g, min-samples %d", chosen.Eps, chosen.MinSamples)
	p.X.Label.Text, p.Y.Label.Text = "eps (no line where there are fewer than two clusters)", "score of the auto tuner"
	if s.Objective == cluster.Silhouette {
		p.Y.Label.Text = "silhouette without the noise"
	}
	p.X.Tick.Marker, p.Y.Tick.Marker = chart.RoundTicks, chart.RoundTicks

	right, bottom, top := s.extent(chosen.Eps)
	if s.High > s.Low {
		corners := plotter.XYs{{X: s.Low, Y: bottom}, {X: s.High, Y: bottom}, {X: s.High, Y: top}, {X: s.Low, Y: top}}
		searched := &plotter.Polygon{XYs: []plotter.XYs{corners}, Color: color.Gray{Y: 235}}
		p.Add(searched)
		p.Legend.Add("range searched", searched)
	}
	upright := &plotter.Line{
		XYs:       plotter.XYs{{X: chosen.Eps, Y: bottom}, {X: chosen.Eps, Y: top}},
		LineStyle: draw.LineStyle{Color: color.Gray{Y: 110}, Width: 0.7},
	}
	p.Add(upright)
	dot := &plotter.Scatter{GlyphStyle: draw.GlyphStyle{Color: color.Black, Radius: 4, Shape: draw.RingGlyph{}}}
	for k, curve := range s.Curves {
		style := draw.LineStyle{Color: chart.Colours[k], Width: 1.3, Dashes: dashes[k]}
		stretches := trace(curve, right, chosen.Eps)
		for _, points := range stretches {
			p.Add(&plotter.Line{XYs: points, LineStyle: style})
		}
		if stretches != nil {
			p.Legend.Add(fmt.Sprint("min-samples ", curve.MinSamples), &plotter.Line{LineStyle: style})
		}
		if score := curve.At(chosen.Eps); curve.MinSamples == chosen.MinSamples && !math.IsNaN(score) {
			dot.XYs = plotter.XYs{{X: chosen.Eps, Y: score}}
		}
	}
	p.Add(dot)
	p.Legend.Add("settings used", upright, dot)
	p.Legend.Top, p.Legend.TextStyle.Font.Size, p.Legend.Padding = true, 10, 2
	// The legend gets room of its own above the curves.
	p.X.Min, p.X.Max, p.Y.Min, p.Y.Max = 0, right, bottom, top+float64(0.25*(top-bottom))
	return p
}

// extent covers the chosen eps and every step that has a score.
func (s Scores) extent(eps float64) (right, bottom, top float64) {
	right = max(eps, s.High)
	for _, curve := range s.Curves {
		for k, score := range curve.Score {
			if !math.IsNaN(score) {
				right = max(right, curve.Eps[min(k+1, len(curve.Eps)-1)])
				bottom, top = min(bottom, score), max(top, score)
			}
		}
	}
	return cmp.Or(right, 1), bottom, cmp.Or(top, 1)
}

// trace returns the stretches of a curve that have a score.
func trace(curve cluster.Curve, right, chosen float64) (stretches []plotter.XYs) {
	places := []float64{chosen}
	for k := range samples + 1 {
		places = append(places, float64(k)/samples*right)
	}
	slices.Sort(places)
	broken := true
	for _, eps := range places {
		score := curve.At(eps)
		if broken && !math.IsNaN(score) {
			stretches = append(stretches, nil)
		}
		if broken = math.IsNaN(score); !broken {
			last := &stretches[len(stretches)-1]
			*last = append(*last, plotter.XY{X: eps, Y: score})
		}
	}
	return stretches
}
