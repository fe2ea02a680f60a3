package plots

import (
	"math"
	"slices"
	"strconv"
	"strings"

	"gonum.org/v1/plot"
	"gonum.org/v1/plot/plotter"
	"gonum.org/v1/plot/vg/draw"
)

// mostBars is how many sizes are drawn as bars; more become a line on a logarithmic axis.
const mostBars = 60

// sizesPanel shows how many members each group or cluster has. Its axis is logarithmic, since
// sizes differ a thousandfold.
func sizesPanel(sizes []int, noise int, unit, members string) *plot.Plot {
	const floor = 0.7 // so that a group of one read has a bar
	p := newPlot()
	p.Title.Text, p.X.Label.Text, p.Y.Label.Text = unit+" sizes", unit, members
	n, most := len(sizes), max(noise, 5)
	if n > 0 {
		most = max(most, slices.Max(sizes))
	}
	left, right := -0.6, float64(max(n, 1))-0.4
	if n <= mostBars {
		var ticks plot.ConstantTicks
		for k, size := range sizes {
			x, y := float64(k), max(float64(size), floor)
			corners := plotter.XYs{{X: x - 0.4, Y: floor}, {X: x + 0.4, Y: floor}, {X: x + 0.4, Y: y}, {X: x - 0.4, Y: y}}
			p.Add(&plotter.Polygon{XYs: []plotter.XYs{corners}, Color: colours[0]})
			if n <= 15 || k%5 == 0 {
				ticks = append(ticks, plot.Tick{Value: x, Label: strconv.Itoa(k)})
			}
		}
		p.X.Tick.Marker = ticks
	} else {
		sizes = slices.Sorted(slices.Values(sizes))
		slices.Reverse(sizes)
		var steps plotter.XYs
		for k, size := range sizes {
			if k == 0 || k == n-1 || size != sizes[k-1] || size != sizes[k+1] {
				steps = append(steps, plotter.XY{X: float64(k + 1), Y: max(float64(size), floor)})
			}
		}
		p.Add(&plotter.Line{XYs: steps, LineStyle: draw.LineStyle{Color: colours[0], Width: 1.6}})
		left, right = 0.95, 1.05*float64(n)
		p.X.Label.Text, p.X.Scale, p.X.Tick.Marker = unit+"s by size (1 is the largest)", plot.LogScale{}, rankTicks(n)
	}
	if noise > 0 {
		level := &plotter.Line{
			XYs:       plotter.XYs{{X: left, Y: float64(noise)}, {X: right, Y: float64(noise)}},
			LineStyle: draw.LineStyle{Color: colours[1], Width: 1, Dashes: dashes[1]},
		}
		p.Add(level)
		p.Legend.Add("all the noise", level)
		p.Legend.Top, p.Legend.TextStyle.Font.Size = true, 10
	}
	// The legend gets room of its own above the bars.
	p.X.Min, p.X.Max, p.Y.Min, p.Y.Max = left, right, floor, float64(most)*math.Sqrt(math.Sqrt(float64(most)))
	p.Y.Scale, p.Y.Tick.Marker = plot.LogScale{}, logTicks(int(p.Y.Max))
	return p
}

// rankTicks names only the powers of ten from a thousand on, where 500 would run into 1000.
func rankTicks(n int) plot.ConstantTicks {
	ticks := logTicks(n)
	for k, tick := range ticks {
		if n >= 1000 && !strings.HasPrefix(tick.Label, "1") {
			ticks[k].Label = ""
		}
	}
	return ticks
}
