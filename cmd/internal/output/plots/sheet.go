package plots

import (
	"image/color"

	"golang.org/x/image/font"
	"gonum.org/v1/plot/text"
	"gonum.org/v1/plot/vg"
	"gonum.org/v1/plot/vg/draw"
)

// A sheet is a part of a canvas that is measured as text is set: from its top left corner, downwards.
type sheet struct {
	draw.Canvas
	left, top vg.Length
}

// A section is something to draw, with its size.
type section struct {
	width, height vg.Length
	paint         func(sheet)
}

func (s section) page() page {
	return page{s.width + 2*margin, s.height + 2*margin, func(c draw.Canvas) { s.paint(sheet{c, margin, c.Max.Y - margin}) }}
}

// from moves the corner.
func (s sheet) from(x, y vg.Length) sheet { return sheet{s.Canvas, s.left + x, s.top - y} }

func (s sheet) area(x, y, width, height vg.Length) vg.Rectangle {
	return rectangle(s.left+x, s.top-y-height, s.left+x+width, s.top-y)
}

func (s sheet) box(colour color.Color, x, y, width, height vg.Length) {
	fill(s.Canvas, colour, s.area(x, y, width, height))
}

// write centres a line of text on y, and returns its width.
func (s sheet) write(style text.Style, x, y vg.Length, words string) vg.Length {
	s.FillText(style, vg.Point{X: s.left + x, Y: s.top - y}, words)
	return style.Width(words)
}

// headline writes a name, and after it a quieter summary, within a width.
func (s sheet) headline(file *File, size, x, y, width vg.Length, name, summary string) {
	const wider = 1.2 // the font that a viewer of SVG finds may be
	big, small := bold(lettering(size, text.XLeft)), quiet(lettering(0.5*size+3, text.XLeft))
	x += wider*s.write(big, x, y, file.fit(big, name, (width-small.Width(summary)-x)/wider-size)) + 4
	s.write(small, x, y+size/16, summary)
}

// grid sets sections in rows of some columns.
func grid(sections []section, columns int, gap vg.Point) section {
	var width, bottom, top vg.Length
	tops := make([]vg.Length, len(sections))
	for i, s := range sections {
		if i > 0 && i%columns == 0 {
			top = bottom + gap.Y
		}
		tops[i], width, bottom = top, max(width, s.width), max(bottom, top+s.height)
	}
	return section{vg.Length(min(columns, len(sections)))*(width+gap.X) - gap.X, bottom, func(c sheet) {
		for i, s := range sections {
			s.paint(c.from(vg.Length(i%columns)*(width+gap.X), tops[i]))
		}
	}}
}

func stack(gap vg.Length, sections ...section) section { return grid(sections, 1, vg.Point{Y: gap}) }

// line is a section of one line of text.
func line(style text.Style, words string) section {
	height := 1.3 * style.Font.Size
	return section{style.Width(words), height, func(c sheet) { c.write(style, 0, height/2, words) }}
}

func bold(style text.Style) text.Style {
	style.Font.Weight = font.WeightBold
	return style
}

func quiet(style text.Style) text.Style {
	style.Color = color.Gray{Y: 85}
	return style
}

// fit is File.label for a width.
func (f *File) fit(style text.Style, words string, width vg.Length) string {
	// No letter is narrower than a fifth of its size.
	limit := int(5 * width / style.Font.Size)
	for {
		label := f.label(words, max(limit, 1))
		have := style.Width(label)
		if have <= width || limit <= 1 {
			return label
		}
		limit = min(limit-1, int(vg.Length(len([]rune(label)))*width/have))
	}
}

// A swatch is an entry of a key.
type swatch struct {
	colour color.Color
	name   string
}

// key sets swatches in lines of a width.
func key(width vg.Length, swatches []swatch) section {
	const side, lineHeight = 8, 12
	style, places := lettering(8, text.XLeft), make([]vg.Point, len(swatches))
	var at vg.Point
	for i, s := range swatches {
		needed := side + 3 + style.Width(s.name)
		if at.X > 0 && at.X+needed > width {
			at = vg.Point{Y: at.Y + lineHeight}
		}
		places[i], at.X = at, at.X+needed+12
	}
	return section{width, at.Y + lineHeight, func(c sheet) {
		for i, s := range swatches {
			c.box(s.colour, places[i].X, places[i].Y+2, side, side)
			c.write(style, places[i].X+side+3, places[i].Y+lineHeight/2, s.name)
		}
	}}
}
