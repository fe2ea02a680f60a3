package plots

import (
	"cmp"
	"fmt"
	"image/color"
	"math"
	"slices"
	"strconv"

	"gonum.org/v1/plot/text"
	"gonum.org/v1/plot/vg"

	"wad/cmd/internal/formats/number"
)

// The sizes of a table of shares, in points.
const (
	idWidth    = 70
	rowHeight  = 19
	trackWidth = 280
)

const mostColumns, mostRows = 16, 24

// The bars are pale, so that text shows on them and no motif or base shares their colours.
var sureColour, doubtColour = color.RGBA{0xb4, 0xbe, 0xdc, 0xff}, color.RGBA{0xf0, 0xe4, 0x42, 0xff}

// A track draws what sets a group's variants apart, beside their shares.
type track struct {
	heading  string
	swatches []swatch
	scale    func(c sheet, depth vg.Length)
	draw     func(c sheet, variant int)
}

// shares is a table with a row for each variant and a column for each sample. Many samples take several.
func (g *group) shares(samples []int) section {
	t := track{scale: func(sheet, vg.Length) {}, draw: func(sheet, int) {}}
	if g.locus != nil {
		t = g.structures()
	} else if len(g.members) > 1 {
		t = g.differences()
	}
	tables := (len(samples) + mostColumns - 1) / mostColumns
	columns := (len(samples) + tables - 1) / tables
	var parts []section
	for some := range slices.Chunk(samples, columns) {
		parts = append(parts, g.shareTable(some, min(110, max(48, 300/vg.Length(columns))), columns, t))
	}
	all := stack(8, parts...)
	if t.swatches == nil {
		return all
	}
	// The key is of the tracks alone, and so stands under them.
	under := key(trackWidth+flankRoom, t.swatches)
	return stack(2, all, section{all.width, under.height, func(c sheet) { under.paint(c.from(all.width-under.width, 0)) }})
}

func (g *group) shareTable(samples []int, cellWidth vg.Length, columns int, t track) section {
	rows, all := g.rowsFor(samples)
	small, name := quiet(lettering(7, text.XLeft)), bold(lettering(8, text.XLeft))
	// The samples' names lie flat if all have room, and else stand on end.
	head, longest := vg.Length(13), vg.Length(0)
	for _, sample := range samples {
		longest = max(longest, name.Width(g.file.label(g.Table.Samples[sample], 200)))
	}
	turned := longest > cellWidth-4 && len(samples) > 1
	if turned {
		head = min(longest, 130) + 4
	}
	left, depth := idWidth+vg.Length(columns)*cellWidth+8, head+vg.Length(len(rows))*rowHeight
	return section{left + trackWidth + flankRoom, depth + axisHeight, func(c sheet) {
		for k, sample := range samples {
			x, y, style, room := idWidth+vg.Length(k)*cellWidth, head-7, name, cellWidth
			if turned {
				x, y, style.Rotation, room = x+5, head-3, math.Pi/2, head-4
			}
			c.write(style, x, y, g.file.fit(name, g.Table.Samples[sample], room))
		}
		c.write(quiet(lettering(8, text.XLeft)), left, head-7, t.heading)
		t.scale(c.from(left, head), depth-head)
		for i, v := range rows {
			row := c.from(0, head+vg.Length(i)*rowHeight)
			row.box(color.Gray{Y: 215}, 0, 0, left-8, 0.5)
			row.write(lettering(8, text.XLeft), 0, 6, g.name(v))
			row.write(small, 0, 14.5, number.Count(len(g.Table.Variants[v].Seq), "base"))
			for k, sample := range samples {
				if at := slices.IndexFunc(g.calls[sample], func(c call) bool { return c.variant == v }); at >= 0 {
					drawShare(row.from(idWidth+vg.Length(k)*cellWidth, 0), g.calls[sample][at], cellWidth-4)
				}
			}
			t.draw(row.from(left, 0), v)
		}
		if all > len(rows) {
			c.write(small, 0, depth+5, "Not shown: "+number.Count(all-len(rows), "rarer variant")+".")
		}
	}}
}

// rowsFor returns the variants that have the largest shares in some samples, in their order, and how many those have.
func (g *group) rowsFor(samples []int) (rows []int, all int) {
	largest := map[int]float64{}
	for _, sample := range samples {
		for _, c := range g.calls[sample] {
			largest[c.variant] = max(largest[c.variant], c.Share)
		}
	}
	rows = slices.DeleteFunc(slices.Clone(g.members), func(v int) bool { _, has := largest[v]; return !has })
	slices.SortStableFunc(rows, func(a, b int) int { return cmp.Compare(largest[b], largest[a]) })
	rows = rows[:min(len(rows), mostRows)]
	slices.Sort(rows)
	return rows, len(largest)
}

// drawShare is a bar with the share and the reads on it.
func drawShare(c sheet, call call, width vg.Length) {
	colour, share := sureColour, fmt.Sprintf("%.0f%%", 100*call.Share)
	if call.Share < 0.095 {
		share = number.Digits(2).Format(100*call.Share) + "%"
	}
	if status := call.caveat(); status != "" {
		const roomForStatus = 60
		if width < roomForStatus && len(status) > 4 {
			status = status[:4] + "."
		}
		colour, share = doubtColour, share+" "+status
	}
	c.box(color.Gray{Y: 243}, 0, 1.5, width, rowHeight-2.5)
	c.box(colour, 0, 1.5, max(grain, width*vg.Length(min(call.Share, 1))), rowHeight-2.5)
	plain, reads := lettering(7, text.XLeft), number.Count(int(call.Reads), "read")
	if plain.Width(reads) > width-1 {
		reads = strconv.FormatInt(call.Reads, 10)
	}
	c.write(bold(plain), 1.5, 6, share)
	c.write(plain, 1.5, 13.5, reads)
}
