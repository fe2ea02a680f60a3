// Package plots draws the pictures that --plot asks for.
// Importing it links gonum/plot, which adds megabytes to a binary.
package plots

import (
	"fmt"
	"image/color"
	"path/filepath"
	"strconv"
	"strings"

	"gonum.org/v1/plot/font"
	"gonum.org/v1/plot/vg"
	"gonum.org/v1/plot/vg/draw"
	"gonum.org/v1/plot/vg/vgimg"
	"gonum.org/v1/plot/vg/vgsvg"

	"wad/cmd/internal/cli"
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
		return nil, cli.Usagef("--plot: %s must end in .svg, .png or .pdf", name)
	}
	out, err := output.Create(name)
	if err != nil {
		return nil, err
	}
	return &File{out, format}, nil
}

// Discard leaves no file. After the picture is saved it does nothing.
func (f *File) Discard() { f.out.Discard() }

// save has paint draw on a white canvas, and finishes the file.
func (f *File) save(width, height vg.Length, paint func(draw.Canvas)) error {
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
