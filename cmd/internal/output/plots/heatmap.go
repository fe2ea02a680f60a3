package plots

import (
	"fmt"
	"image"
	"image/color"
	"math"
	"strconv"

	"gonum.org/v1/plot"
	"gonum.org/v1/plot/text"
	"gonum.org/v1/plot/vg"
	"gonum.org/v1/plot/vg/draw"

	"wad/lib/cluster"
)

// The layout, in points. The map grows so that up to a hundred blocks each have a line for a name.
const (
	leastSide, mostSide = 440, 900
	sidePerBlock        = smallType + lineGap
	bandWidth, bandGap  = 8, 2
	barWidth            = 36
	lineHeight          = 18
	keyWidth, keyHeight = 66, 400
	panelWidth          = 350
	mostPanelHeight     = 460
	pixelsPerPoint      = 3
)

// heatMap is a square matrix whose rows, and likewise its columns, fall into blocks.
type heatMap struct {
	title, caption string
	unit           string                    // what a block is called
	cells          [][]float64               // from 0, near, to 1, far
	cellText       func(cell float64) string // what to write in a cell, if there is room
	key            *plot.Plot
	blocks         []block
	makeups        []makeup // of each block, if there are true labels
	rowNames       []string // of each row, if they are few
}

// block is a cluster, a group or the noise.
type block struct {
	number int
	rows   int // its share of the side
	size   int // the larger blocks keep their numbers where there is no room for all
}

// colour goes by the block's place, so that neighbours always differ.
func (b block) colour(place int) color.Color {
	if b.number == cluster.Noise {
		return noiseGrey
	}
	return colours[place%len(colours)]
}

func (m heatMap) side() vg.Length {
	return vg.Length(min(max(sidePerBlock*len(m.blocks), leastSide), mostSide))
}

// edges returns how far along the side each block starts, and then the end.
func (m heatMap) edges() []vg.Length {
	edges := make([]vg.Length, len(m.blocks)+1)
	for k, b := range m.blocks {
		edges[k+1] = edges[k] + vg.Length(b.rows)
	}
	for k := range m.blocks {
		edges[k+1] = edges[k+1] * m.side() / edges[len(m.blocks)]
	}
	return edges
}

// names lays out the three edges. The columns have the blocks' numbers, as do rows that have no ids.
func (m heatMap) names(file *File) (rows, columns, labels nameColumn) {
	const longest = 28 // characters: enough for a chromosome and two positions
	var ids, numbers, truth []name
	for k, id := range m.rowNames {
		depth := (vg.Length(k) + 0.5) * m.side() / vg.Length(len(m.rowNames))
		ids = append(ids, name{text: file.label(id, longest), colour: color.Black, depth: depth})
	}
	edges := m.edges()
	for k, b := range m.blocks {
		n := name{text: strconv.Itoa(b.number), colour: b.colour(k), depth: (edges[k] + edges[k+1]) / 2, rank: b.size}
		if b.number == cluster.Noise {
			n.text, n.colour, n.rank = "noise", color.Gray{Y: 90}, math.MaxInt
		}
		numbers = append(numbers, n)
		if m.makeups != nil {
			n.text = file.label(m.makeups[k].label, longest)
			truth = append(truth, n)
		}
	}
	if ids == nil {
		ids = numbers
	}
	return layOut(ids, m.side()), layOut(numbers, m.side()), layOut(truth, m.side())
}

// save draws the map with its key, stacks the panels to its right, and finishes the file.
func (m heatMap) save(file *File, panels ...*plot.Plot) error {
	const band = bandWidth + bandGap
	rows, columns, labels := m.names(file)
	side := m.side()
	left, bottom := margin+rows.width()+band, vg.Length(margin+lineHeight)
	right := left + side
	captions := []string{m.caption}
	if unnamed := len(m.blocks) - len(columns.names); unnamed > 0 {
		captions = append(captions, fmt.Sprintf("no room to name %d of these %ss; the larger are named first", unnamed, m.unit))
		bottom += lineHeight
	}
	if m.makeups != nil {
		bottom += lineHeight
		right += bandGap + barWidth + labels.width()
	}
	square := rectangle(left, bottom, left+side, bottom+side)
	top, middle := square.Max.Y, left+side/2
	height := top + band + columns.height() + lineHeight + margin
	panelsLeft := right + margin + keyWidth + 2*margin

	return file.save(panelsLeft+panelWidth+2*margin, height, func(page draw.Canvas) {
		within := func(r vg.Rectangle) draw.Canvas { return draw.Canvas{Canvas: page.Canvas, Rectangle: r} }
		page.FillText(lettering(12, text.XCenter), vg.Point{X: middle, Y: height - margin - lineHeight/3}, m.title)
		each := min((height-margin)/vg.Length(len(panels)), mostPanelHeight)
		for k, panel := range panels {
			from := height - margin - vg.Length(vg.Length(k)*each)
			panel.Draw(within(rectangle(panelsLeft, from-each+margin, panelsLeft+panelWidth, from)))
		}
		if len(m.blocks) == 0 {
			return
		}
		page.DrawImage(square, m.image())
		if m.cellText != nil {
			m.writeCells(page, square)
		}
		m.drawBands(page, square)
		rows.drawBeside(page, vg.Point{X: left - band, Y: top}, text.XRight)
		columns.drawAbove(page, vg.Point{X: left, Y: top + band})
		m.key.Draw(within(rectangle(right+margin, top-keyHeight, right+margin+keyWidth, top)))
		for k, caption := range captions {
			page.FillText(lettering(11, text.XCenter), vg.Point{X: middle, Y: bottom - vg.Length(k*lineHeight+lineHeight*2/3)}, caption)
		}
		if m.makeups != nil {
			labels.drawBeside(page, vg.Point{X: square.Max.X + bandGap + barWidth, Y: top}, text.XLeft)
			page.FillText(lettering(9, text.XLeft), vg.Point{X: square.Max.X + bandGap, Y: top + band - 2}, "true labels")
			drawMakeupKey(page, vg.Point{X: left, Y: margin + lineHeight/3}, m.unit)
		}
	})
}

func (m heatMap) writeCells(page draw.Canvas, square vg.Rectangle) {
	style := lettering(10, text.XCenter)
	middle := func(k int) vg.Length { return (vg.Length(k) + 0.5) * m.side() / vg.Length(len(m.cells)) }
	for a, row := range m.cells {
		for b, cell := range row {
			if style.Color = color.Black; cell < 0.4 {
				style.Color = color.White
			}
			page.FillText(style, vg.Point{X: square.Min.X + middle(b), Y: square.Max.Y - middle(a)}, m.cellText(cell))
		}
	}
}

// drawBands marks each block to the left of the square and above it, and its make-up to the right.
func (m heatMap) drawBands(page draw.Canvas, square vg.Rectangle) {
	left, right, top := square.Min.X, square.Max.X, square.Max.Y
	edges := m.edges()
	for k, b := range m.blocks {
		from, to := edges[k], edges[k+1]
		fill(page, b.colour(k), rectangle(left-bandGap-bandWidth, top-to, left-bandGap, top-from))
		fill(page, b.colour(k), rectangle(left+from, top+bandGap, left+to, top+bandGap+bandWidth))
		if m.makeups != nil {
			gap := min((to-from)/10, 0.5)
			m.makeups[k].draw(page, rectangle(right+bandGap, top-to+gap, right+bandGap+barWidth, top-from-gap))
		}
	}
}

// image draws the cells large, since viewers blur an image that they enlarge.
func (m heatMap) image() image.Image {
	scale := int(math.Ceil(float64(m.side()) * pixelsPerPoint / float64(len(m.cells))))
	pixels := scale * len(m.cells)
	img := image.NewRGBA(image.Rect(0, 0, pixels, pixels))
	for a, row := range m.cells {
		first := img.Pix[a*scale*img.Stride:][:img.Stride]
		for x := range pixels {
			img.SetRGBA(x, a*scale, shade(row[x/scale]))
		}
		for y := 1; y < scale; y++ {
			copy(img.Pix[(a*scale+y)*img.Stride:], first)
		}
	}
	return img
}

func rectangle(left, bottom, right, top vg.Length) vg.Rectangle {
	return vg.Rectangle{Min: vg.Point{X: left, Y: bottom}, Max: vg.Point{X: right, Y: top}}
}

func fill(c draw.Canvas, colour color.Color, r vg.Rectangle) {
	c.SetColor(colour)
	c.Fill(r.Path())
}
