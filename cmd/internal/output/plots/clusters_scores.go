package plots

import (
	"cmp"
	"fmt"
	"image/color"
	"math"
	"slices"

	"gonum.org/v1/plot"
	"gonum.org/v1/plot/plotter"
	"gonum.org/v1/plot/vg/draw"

	"wad/lib/cluster"
)

// samples is at how many values of eps a curve is drawn, however many steps it has.
const samples = 700

// Scores are what the tuner had to choose from.
type Scores struct {
	Objective cluster.Objective
	Curves    []cluster.Curve
	Low, High float64 // the range of eps searched, if not all
}

func (s Scores) panel(chosen cluster.Settings) *plot.Plot {
	p := newPlot()
	p.Title.Text = fmt.Sprintf("eps %.6g, min-samples %d", chosen.Eps, chosen.MinSamples)
	p.X.Label.Text, p.Y.Label.Text = "eps (no line with fewer than two clusters)", "auto tuner's score"
	if s.Objective == cluster.Silhouette {
		p.Y.Label.Text = "silhouette without the noise"
	}
	p.Y.Tick.Marker = roundTicks

	right, bottom, top := s.extent(chosen.Eps)
	if s.High > s.Low {
		corners := plotter.XYs{{X: s.Low, Y: bottom}, {X: s.High, Y: bottom}, {X: s.High, Y: top}, {X: s.Low, Y: top}}
		searched := &plotter.Polygon{XYs: []plotter.XYs{corners}, Color: color.Gray{Y: 235}}
		p.Add(searched)
		p.Legend.Add("range searched", searched)
	}
	line, dot := upright(chosen.Eps, bottom, top), ring(nil)
	p.Add(line)
	for k, curve := range s.Curves {
		style := draw.LineStyle{Color: colours[k], Width: 1.3, Dashes: dashes[k]}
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
	p.Legend.Add("settings used", line, dot)
	p.Legend.Top, p.Legend.TextStyle.Font.Size, p.Legend.Padding = true, 9, 1
	// The legend gets room of its own beside the curves.
	p.X.Tick.Marker = epsTicks(right)
	p.X.Min, p.X.Max, p.Y.Min, p.Y.Max = 0, 1.5*right, bottom, top
	return p
}

// epsTicks names only every other tick if the numbers are long enough to run together.
func epsTicks(right float64) plot.ConstantTicks {
	ticks := roundTicks(0, right)
	if len(ticks) > 4 && slices.ContainsFunc(ticks, func(t plot.Tick) bool { return len(t.Label) > 4 }) {
		for k := 1; k < len(ticks); k += 2 {
			ticks[k].Label = ""
		}
	}
	return ticks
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
