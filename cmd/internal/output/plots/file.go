// Package plots draws the pictures that --plot asks for.
// Importing it links gonum/plot, which adds megabytes to a binary.
package plots

import (
	"fmt"
	"image/color"
	"math"
	"path/filepath"
	"strconv"
	"strings"

	"gonum.org/v1/plot/font"
	"gonum.org/v1/plot/vg"
	"gonum.org/v1/plot/vg/draw"
	"gonum.org/v1/plot/vg/vgimg"
	"gonum.org/v1/plot/vg/vgsvg"

	"wad/cmd/internal/output"
)

// File is a picture on its way to disk. Create it before the work, so that a bad name is found
// early, and defer Discard.
type File struct {
	out    *output.File
	format string
}

// Create opens the file of a --plot flag, whose extension chooses the format.
func Create(name string) (*File, error) {
	format := strings.ToLower(filepath.Ext(name))
	if format != ".svg" && format != ".png" && format != ".pdf" {
		return nil, output.NameError("--plot: " + name + " must end in .svg, .png or .pdf")
	}
	out, err := output.Create(name)
	if err != nil {
		return nil, err
	}
	return &File{out, format}, nil
}

// Discard leaves no file. After the picture is saved it does nothing.
func (f *File) Discard() { f.out.Discard() }

// A page is a picture of a size.
type page struct {
	width, height vg.Length
	paint         func(draw.Canvas)
}

// drawOn paints the page on white.
func (p page) drawOn(canvas vg.Canvas) {
	c := draw.NewCanvas(canvas, p.width, p.height)
	c.Push()
	defer c.Pop()
	fill(c, color.White, c.Rectangle)
	p.paint(c)
}

// save draws one page, and finishes the file.
func (f *File) save(width, height vg.Length, paint func(draw.Canvas)) error {
	if err := f.write(page{width, height, paint}); err != nil {
		return err
	}
	return f.out.Commit()
}

// svgMends names the type of gonum's images truly, without which some viewers leave them blank, and
// fonts of the same widths for those who lack ours.
var svgMends = strings.NewReplacer(`"data:image/jpg;`, `"data:image/png;`,
	`style="font-family:Liberation Sans;`, `style="font-family:Liberation Sans,Arial,Helvetica,sans-serif;`)

// write draws the pages. Only a PDF has more than the first.
func (f *File) write(pages ...page) (err error) {
	switch first := pages[0]; f.format {
	case ".svg":
		canvas, text := vgsvg.New(first.width, first.height), &strings.Builder{}
		first.drawOn(canvas)
		if _, err = canvas.WriteTo(text); err == nil {
			_, err = svgMends.WriteString(f.out, text.String())
		}
	case ".png":
		const usualDPI, mostPixels = 150, 50e6
		dpi := min(usualDPI, vg.Inch.Points()*math.Sqrt(mostPixels/float64(first.width*first.height)))
		canvas := vgimg.NewWith(vgimg.UseWH(first.width, first.height), vgimg.UseDPI(int(dpi)))
		first.drawOn(canvas)
		_, err = vgimg.PngCanvas{Canvas: canvas}.WriteTo(f.out)
	default:
		canvas := newPDF()
		for _, p := range pages {
			canvas.addPage(p.width, p.height)
			p.drawOn(canvas)
		}
		err = canvas.writeTo(f.out)
	}
	return err
}

// label returns an id as it can be drawn, cut in the middle to at most limit characters. What the
// format cannot show is spelled as an escape: control characters, and outside SVG, whose viewer
// finds its own fonts, scripts that the font lacks.
func (f *File) label(id string, limit int) string {
	face := font.DefaultCache.Lookup(sans, 1).Face
	var label []rune
	for _, r := range id {
		glyph, _ := face.GlyphIndex(nil, r)
		if strconv.IsGraphic(r) && (glyph != 0 || f.format == ".svg") {
			label = append(label, r)
		} else {
			label = append(label, []rune(fmt.Sprintf(`\u%04x`, r))...)
		}
	}
	if len(label) <= limit {
		return string(label)
	}
	return string(label[:limit/2]) + "…" + string(label[len(label)-(limit-1)/2:])
}
