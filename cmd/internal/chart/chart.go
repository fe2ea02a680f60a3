// Package chart holds what the tools' plots share: the file, the font and the colours.
// Importing it links gonum/plot, which adds megabytes to a binary.
package chart

import (
	"fmt"
	"image/color"
	"path/filepath"
	"strconv"
	"strings"

	"gonum.org/v1/plot"
	"gonum.org/v1/plot/font"
	"gonum.org/v1/plot/vg"
	"gonum.org/v1/plot/vg/draw"
	"gonum.org/v1/plot/vg/vgimg"
	"gonum.org/v1/plot/vg/vgsvg"

	"wad/cmd/internal/cli"
	"wad/cmd/internal/output"
)

// Colours are Okabe and Ito's, which readers with any common colour blindness can tell apart,
// less their yellow, which is faint on white.
var Colours = []color.Color{
	color.RGBA{0x00, 0x72, 0xb2, 0xff}, // blue
	color.RGBA{0xd5, 0x5e, 0x00, 0xff}, // vermilion
	color.RGBA{0x00, 0x9e, 0x73, 0xff}, // bluish green
	color.RGBA{0xcc, 0x79, 0xa7, 0xff}, // reddish purple
	color.RGBA{0xe6, 0x9f, 0x00, 0xff}, // orange
	color.RGBA{0x56, 0xb4, 0xe9, 0xff}, // sky blue
	color.Black,
}

var sans = font.Font{Typeface: "Liberation", Variant: "Sans"}

// New returns an empty plot in the font that all the plots use.
func New() *plot.Plot {
	plot.DefaultFont = sans
	return plot.New()
}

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
		return nil, cli.Usagef("--plot: %s must end in .svg, .png or .pdf", name)
	}
	out, err := output.Create(name)
	if err != nil {
		return nil, err
	}
	return &File{out, format}, nil
}

// Discard leaves no file. After Save it does nothing.
func (f *File) Discard() { f.out.Discard() }

// Save has paint draw on a white canvas, and finishes the file.
func (f *File) Save(width, height vg.Length, paint func(draw.Canvas)) error {
	var canvas vg.CanvasWriterTo
	switch f.format {
	case ".svg":
		canvas = vgsvg.New(width, height)
	case ".png":
		canvas = vgimg.PngCanvas{Canvas: vgimg.NewWith(vgimg.UseWH(width, height), vgimg.UseDPI(150))}
	default:
		canvas = newPDF(width, height)
	}
	page := draw.New(canvas)
	page.SetColor(color.White)
	page.Fill(page.Path())
	paint(page)
	if _, err := canvas.WriteTo(f.out); err != nil {
		return err
	}
	return f.out.Commit()
}

// Label returns an id as it can be drawn, cut in the middle to at most limit characters. What the
// format cannot show is spelled as an escape: control characters, and outside SVG, whose viewer
// finds its own fonts, scripts that the font lacks.
func (f *File) Label(id string, limit int) string {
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
