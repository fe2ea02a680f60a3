package plots

import (
	"bytes"
	"image"
	"image/color"
	"image/png"
	"io"
	"math"
	"strconv"
	"time"

	"codeberg.org/go-pdf/fpdf"
	"gonum.org/v1/plot/font"
	"gonum.org/v1/plot/vg"
)

// pdfCanvas is a vg.Canvas of several pages. It stands in for gonum's vgpdf, which has one size of page,
// garbles text beyond ASCII, and draws images upside down. Both systems measure points from the bottom left.
type pdfCanvas struct {
	doc    *fpdf.Fpdf
	height vg.Length
	fonts  map[string]bool
	images int
	ops    []byte
	pens   []bool // for each Push, whether lines have a width; PDF would draw those without as hairs
}

func newPDF() *pdfCanvas {
	doc := fpdf.New("P", "pt", "A4", "")
	// The same plot is then the same bytes.
	doc.SetCatalogSort(true)
	doc.SetCreationDate(time.Unix(0, 0).UTC())
	doc.SetModificationDate(time.Unix(0, 0).UTC())
	return &pdfCanvas{doc: doc, fonts: map[string]bool{}}
}

func (c *pdfCanvas) addPage(width, height vg.Length) {
	c.height, c.pens = height, []bool{true}
	c.doc.AddPageFormat("P", fpdf.SizeType{Wd: width.Points(), Ht: height.Points()})
	c.add("J", 0) // lines end where they are told to
	vg.Initialize(c)
}

// add notes an operator of PDF, to be written with the next that paints.
func (c *pdfCanvas) add(operator string, operands ...vg.Length) {
	for _, x := range operands {
		c.ops = append(strconv.AppendFloat(c.ops, math.Round(1e3*x.Points())/1e3, 'f', -1, 64), ' ')
	}
	c.ops = append(append(c.ops, operator...), '\n')
}

func (c *pdfCanvas) flush() {
	c.doc.RawWriteStr(string(c.ops))
	c.ops = c.ops[:0]
}

func (c *pdfCanvas) Push() {
	c.pens = append(c.pens, c.pens[len(c.pens)-1])
	c.add("q")
}

func (c *pdfCanvas) Pop() {
	c.pens = c.pens[:len(c.pens)-1]
	c.add("Q")
	c.flush()
}

func (c *pdfCanvas) SetLineWidth(width vg.Length) {
	c.pens[len(c.pens)-1] = width > 0
	c.add("w", max(0, width))
}

func (c *pdfCanvas) Stroke(p vg.Path) {
	if c.pens[len(c.pens)-1] {
		c.paint(p, "S")
	}
}

func (c *pdfCanvas) Fill(p vg.Path)        { c.paint(p, "f") }
func (c *pdfCanvas) Translate(by vg.Point) { c.add("cm", 1, 0, 0, 1, by.X, by.Y) }
func (c *pdfCanvas) Scale(x, y float64)    { c.add("cm", vg.Length(x), 0, 0, vg.Length(y), 0, 0) }

func (c *pdfCanvas) Rotate(angle float64) {
	sin, cos := vg.Length(math.Sin(angle)), vg.Length(math.Cos(angle))
	c.add("cm", cos, sin, -sin, cos, 0, 0)
}

func (c *pdfCanvas) SetLineDash(pattern []vg.Length, offset vg.Length) {
	c.add("[")
	c.add("]", pattern...)
	c.add("d", offset)
}

// SetColor takes opaque colours, which are all that the pictures have.
func (c *pdfCanvas) SetColor(colour color.Color) {
	var r, g, b uint32
	if colour != nil {
		r, g, b, _ = colour.RGBA()
	}
	for _, operator := range []string{"rg", "RG"} {
		c.add(operator, vg.Length(r)/0xffff, vg.Length(g)/0xffff, vg.Length(b)/0xffff)
	}
}

func (c *pdfCanvas) paint(path vg.Path, operator string) {
	const arcSides = 32
	for i, part := range path {
		switch part.Type {
		case vg.MoveComp:
			c.add("m", part.Pos.X, part.Pos.Y)
		case vg.CloseComp:
			c.add("h")
		case vg.ArcComp:
			for side := range arcSides + 1 {
				sin, cos := math.Sincos(part.Start + part.Angle*float64(side)/arcSides)
				to := "l"
				if i+side == 0 {
					to = "m"
				}
				c.add(to, part.Pos.X+part.Radius*vg.Length(cos), part.Pos.Y+part.Radius*vg.Length(sin))
			}
		default: // the pictures have no curves but arcs
			c.add("l", part.Pos.X, part.Pos.Y)
		}
	}
	if len(path) > 0 {
		c.add(operator)
		c.flush()
	}
}

func (c *pdfCanvas) FillString(face font.Face, at vg.Point, text string) {
	if !c.fonts[face.Name()] {
		var file bytes.Buffer
		_, err := face.Face.WriteSourceTo(nil, &file)
		c.doc.SetError(err)
		c.doc.AddUTF8FontFromBytes(face.Name(), "", file.Bytes())
		c.fonts[face.Name()] = true
	}
	c.flush()
	c.doc.SetFont(face.Name(), "", face.Font.Size.Points())
	c.doc.Text(at.X.Points(), (c.height - at.Y).Points(), text)
}

func (c *pdfCanvas) DrawImage(r vg.Rectangle, img image.Image) {
	var file bytes.Buffer
	c.doc.SetError(png.Encode(&file, img))
	c.images++
	name, options := strconv.Itoa(c.images), fpdf.ImageOptions{ImageType: "png"}
	c.doc.RegisterImageOptionsReader(name, options, &file)
	c.flush()
	c.doc.ImageOptions(name, r.Min.X.Points(), (c.height - r.Max.Y).Points(), r.Size().X.Points(), r.Size().Y.Points(), false, options, 0, "")
}

func (c *pdfCanvas) writeTo(out io.Writer) error { return c.doc.Output(out) }
