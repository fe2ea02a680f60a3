package plots

import (
	"strings"
	"time"
	"unicode"
	"unicode/utf8"

	"codeberg.org/go-pdf/fpdf"
	"golang.org/x/image/font/sfnt"
	"golang.org/x/image/math/fixed"
	"gonum.org/v1/plot/font"
	"gonum.org/v1/plot/vg"
	"gonum.org/v1/plot/vg/vgpdf"
)

// pdfCanvas mends vgpdf, which reads UTF-8 as Windows-1252 and so garbles θ and ρ.
type pdfCanvas struct{ *vgpdf.Canvas }

func newPDF(width, height vg.Length) pdfCanvas {
	// The same plot is then the same bytes.
	fpdf.SetDefaultCatalogSort(true)
	fpdf.SetDefaultCreationDate(time.Unix(0, 0).UTC())
	fpdf.SetDefaultModificationDate(time.Unix(0, 0).UTC())
	return pdfCanvas{vgpdf.New(width, height)}
}

// FillString sets ASCII as text, and draws the outline of any other character.
func (c pdfCanvas) FillString(face font.Face, at vg.Point, text string) {
	for text != "" {
		end := strings.IndexFunc(text, func(r rune) bool { return r > unicode.MaxASCII })
		switch end {
		case -1:
			c.Canvas.FillString(face, at, text)
			return
		case 0:
			r, size := utf8.DecodeRuneInString(text)
			c.Fill(outline(face, at, r))
			end = size
		default:
			c.Canvas.FillString(face, at, text[:end])
		}
		at.X += face.Width(text[:end])
		text = text[end:]
	}
}

func outline(face font.Face, at vg.Point, r rune) vg.Path {
	const em = 1000
	glyph, _ := face.Face.GlyphIndex(nil, r) // glyph 0 is the font's mark for a missing one
	segments, _ := face.Face.LoadGlyph(nil, glyph, fixed.I(em), nil)
	scale := face.Font.Size / vg.Length(fixed.I(em))
	var path vg.Path
	for _, segment := range segments {
		var p [3]vg.Point
		for i, arg := range segment.Args {
			p[i] = vg.Point{X: at.X + vg.Length(arg.X)*scale, Y: at.Y - vg.Length(arg.Y)*scale}
		}
		switch segment.Op {
		case sfnt.SegmentOpMoveTo:
			path.Move(p[0])
		case sfnt.SegmentOpLineTo:
			path.Line(p[0])
		case sfnt.SegmentOpQuadTo:
			path.QuadTo(p[0], p[1])
		case sfnt.SegmentOpCubeTo:
			path.CubeTo(p[0], p[1], p[2])
		}
	}
	return path
}
