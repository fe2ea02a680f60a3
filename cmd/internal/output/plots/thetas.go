package plots

import (
	"fmt"
	"image/color"
	"math"
	"strconv"

	"gonum.org/v1/plot"
	"gonum.org/v1/plot/plotter"
	"gonum.org/v1/plot/vg"
	"gonum.org/v1/plot/vg/draw"

	"wad/cmd/internal/formats/number"
)

const (
	thetasWidth, thetasHeight = 7.5 * vg.Inch, 5.5 * vg.Inch
	legendLine                = 15 // points
	fewestLevels              = 20 // shown, however little the later ones add
	mostMarked                = 60 // levels that get a mark each, on a linear axis
)

// marks tell the curves apart without their colours.
var marks = []draw.GlyphDrawer{
	draw.CircleGlyph{}, draw.BoxGlyph{}, draw.PyramidGlyph{}, draw.RingGlyph{},
	draw.SquareGlyph{}, draw.TriangleGlyph{}, draw.CrossGlyph{},
}

// Thetas is the picture of wad-thetas: θ_n above, and its share of the distance below, against n.
// It gathers the first pairs, as many as there are colours.
type Thetas struct {
	file   *File
	curves []Curve
}

// CreateThetas opens the picture's file. Defer Discard.
func CreateThetas(name string) (*Thetas, error) {
	file, err := Create(name)
	if err != nil {
		return nil, err
	}
	return &Thetas{file, make([]Curve, len(colours))}, nil
}

// Discard leaves no file. After Save it does nothing.
func (p *Thetas) Discard() { p.file.Discard() }

// Curve returns the curve of a pair, counted from 0, or nil if the pair is not drawn or p is nil.
// Different pairs may be handled on different goroutines.
func (p *Thetas) Curve(pair int, id1, id2 []byte) *Curve {
	if p == nil || pair >= len(p.curves) {
		return nil
	}
	p.curves[pair] = Curve{id1: string(id1), id2: string(id2)}
	return &p.curves[pair]
}

// Save draws the picture, once the input has had so many pairs.
func (p *Thetas) Save(pairs int, warn func(string)) error {
	if pairs > len(p.curves) {
		warn(fmt.Sprintf("the plot shows the first %d of %d pairs", len(p.curves), pairs))
	}
	curves := p.curves[:min(pairs, len(p.curves))]
	shown, longest := fewestLevels, 2
	for _, curve := range curves {
		most, all := curve.reach()
		shown, longest = max(shown, most), max(longest, all)
	}
	if 5*shown > 4*longest { // too little would be cut to be worth saying so
		shown = longest
	}

	angles, shares := newPanel("angle θ (radians)"), newPanel("share of the distance (%)")
	legend := plot.NewLegend()
	legend.Top, legend.Left, legend.Padding = true, true, 4
	legend.TextStyle.Font.Size = 11
	for i, curve := range curves {
		addCurve(shares, i, curve.points(shown, curve.percent), shown)
		thumbnails := addCurve(angles, i, curve.points(shown, pool.theta), shown)
		const idLength = 32
		legend.Add(fmt.Sprintf("%s and %s: distance %s", p.file.label(curve.id1, idLength),
			p.file.label(curve.id2, idLength), number.Digits(4).Format(curve.distance())), thumbnails...)
	}
	setAxes(angles, shares, shown, longest)

	legendHeight := vg.Length(legendLine * len(curves))
	return p.file.save(thetasWidth, thetasHeight+legendHeight, func(page draw.Canvas) {
		legend.Draw(draw.Crop(page, 4*margin, 0, 0, -margin))
		tiles := draw.Tiles{
			Rows: 2, Cols: 1, PadY: margin,
			PadTop: margin + legendHeight, PadBottom: margin, PadLeft: margin, PadRight: 2 * margin,
		}
		panels := plot.Align([][]*plot.Plot{{angles}, {shares}}, tiles, page)
		angles.Draw(panels[0][0])
		shares.Draw(panels[1][0])
	})
}

func (c *Curve) points(shown int, y func(pool) float64) plotter.XYs {
	var points plotter.XYs
	for _, p := range c.pools {
		if p.last <= shown {
			points = append(points, plotter.XY{X: float64(p.last), Y: y(p)})
		}
	}
	return points
}

func newPanel(label string) *plot.Plot {
	panel := newPlot()
	panel.Y.Label.Text = label
	grid := plotter.NewGrid()
	grid.Vertical.Color, grid.Horizontal.Color = color.Gray{Y: 230}, color.Gray{Y: 230}
	panel.Add(grid)
	return panel
}

func addCurve(panel *plot.Plot, i int, points plotter.XYs, shown int) []plot.Thumbnailer {
	line := &plotter.Line{XYs: points, LineStyle: draw.LineStyle{Color: colours[i], Width: 1.3}}
	dots := &plotter.Scatter{XYs: points, GlyphStyle: draw.GlyphStyle{Color: colours[i], Radius: 2.5, Shape: marks[i]}}
	if len(points) == 0 {
		return []plot.Thumbnailer{line, dots}
	}
	if shown > mostMarked {
		dots.XYs = points[:min(len(points), 10)] // a logarithmic axis has room for these
	}
	panel.Add(line, dots)
	return []plot.Thumbnailer{line, dots}
}

func setAxes(angles, shares *plot.Plot, shown, longest int) {
	angles.Y.Min, angles.Y.Max = 0, math.Pi/2
	angles.Y.Tick.Marker = plot.ConstantTicks{
		{Value: 0, Label: "0"}, {Value: math.Pi / 8, Label: "π/8"}, {Value: math.Pi / 4, Label: "π/4"},
		{Value: 3 * math.Pi / 8, Label: "3π/8"}, {Value: math.Pi / 2, Label: "π/2"},
	}
	shares.Y.Min = 0
	if !(shares.Y.Max > 0) {
		shares.Y.Max = 100
	}
	shares.Y.Tick.Marker = roundTicks

	shares.X.Label.Text = "n-gram length n"
	if shown < longest {
		shares.X.Label.Text += fmt.Sprintf(" (the rest, to %d, adds under 0.1%%)", longest)
	}
	for _, panel := range []*plot.Plot{angles, shares} {
		panel.X.Min, panel.X.Max = 1, float64(shown)
		panel.X.Tick.Marker = levelTicks(shown)
		if shown > mostMarked {
			panel.X.Scale = plot.LogScale{}
		}
	}
}

// levelTicks are whole numbers, which gonum's own ticks need not be.
func levelTicks(shown int) plot.ConstantTicks {
	if shown > mostMarked {
		return logTicks(shown)
	}
	ticks := make(plot.ConstantTicks, shown)
	for n := 1; n <= shown; n++ {
		ticks[n-1].Value = float64(n)
		if n == 1 || shown <= fewestLevels || n%5 == 0 {
			ticks[n-1].Label = strconv.Itoa(n)
		}
	}
	return ticks
}
