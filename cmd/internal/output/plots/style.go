package plots

import (
	"image/color"
	"math"
	"strconv"

	"gonum.org/v1/plot"
	"gonum.org/v1/plot/font"
	"gonum.org/v1/plot/plotter"
	"gonum.org/v1/plot/text"
	"gonum.org/v1/plot/vg"
	"gonum.org/v1/plot/vg/draw"

	"wad/cmd/internal/formats/number"
)

// Spacing, in points.
const (
	margin   = 12
	titleGap = 4
)

// colours are Okabe and Ito's, which readers with any common colour blindness can tell apart,
// less their yellow, which is faint on white.
var colours = []color.Color{
	color.RGBA{0x00, 0x72, 0xb2, 0xff}, // blue
	color.RGBA{0xd5, 0x5e, 0x00, 0xff}, // vermilion
	color.RGBA{0x00, 0x9e, 0x73, 0xff}, // bluish green
	color.RGBA{0xcc, 0x79, 0xa7, 0xff}, // reddish purple
	color.RGBA{0xe6, 0x9f, 0x00, 0xff}, // orange
	color.RGBA{0x56, 0xb4, 0xe9, 0xff}, // sky blue
	color.Black,
}

// dashes tell the curves apart without their colours.
var dashes = [][]vg.Length{nil, {6, 2}, {2, 2}, {6, 2, 2, 2}, {10, 3}}

var noiseGrey = color.Gray{Y: 170}

var sans = font.Font{Typeface: "Liberation", Variant: "Sans"}

// newPlot returns an empty plot in the font that all the pictures use.
func newPlot() *plot.Plot {
	plot.DefaultFont = sans
	p := plot.New()
	p.Title.Padding = titleGap
	return p
}

// lettering is the style of text that is drawn outside a plot, centred on its line.
func lettering(size vg.Length, align text.XAlignment) text.Style {
	return text.Style{Color: color.Black, Font: font.From(sans, size), XAlign: align, YAlign: text.YCenter, Handler: plot.DefaultTextHandler}
}

// upright marks the setting that was used.
func upright(x, bottom, top float64) *plotter.Line {
	return &plotter.Line{
		XYs:       plotter.XYs{{X: x, Y: bottom}, {X: x, Y: top}},
		LineStyle: draw.LineStyle{Color: color.Gray{Y: 110}, Width: 0.7},
	}
}

// ring marks the score of that setting.
func ring(at plotter.XYs) *plotter.Scatter {
	return &plotter.Scatter{XYs: at, GlyphStyle: draw.GlyphStyle{Color: color.Black, Radius: 4, Shape: draw.RingGlyph{}}}
}

// roundTicks are a few multiples of 1, 2 or 5 times a power of ten.
var roundTicks = plot.TickerFunc(func(low, high float64) (ticks []plot.Tick) {
	const fewest = 3
	span := (high - low) / fewest
	step := math.Pow10(int(math.Floor(math.Log10(span))))
	if !(step > 0) {
		return nil
	}
	for _, factor := range []float64{5, 2} {
		if factor*step <= span {
			step *= factor
			break
		}
	}
	for i := math.Ceil(low / step); i*step <= high; i++ {
		ticks = append(ticks, plot.Tick{Value: i * step, Label: number.Digits(3).Format(i * step)})
	}
	return ticks
})

// logTicks are the whole numbers of one digit and then zeros, up to most, for a logarithmic axis.
func logTicks(most int) plot.ConstantTicks {
	var ticks plot.ConstantTicks
	for n, step := 1, 1; n <= most; n += step {
		if n == 10*step {
			step = n
		}
		tick := plot.Tick{Value: float64(n)}
		if n == step || most < 1e4 && (n == 2*step || n == 5*step) {
			tick.Label = strconv.Itoa(n)
		}
		ticks = append(ticks, tick)
	}
	return ticks
}
