package plots

import (
	"cmp"
	"image/color"
	"slices"

	"gonum.org/v1/plot/text"
	"gonum.org/v1/plot/vg"
	"gonum.org/v1/plot/vg/draw"
)

// mostLanes is over how many columns names are staggered when they would overlap in one.
const mostLanes = 4

// name is text that stands beside a heat map.
type name struct {
	text   string
	colour color.Color
	depth  vg.Length // below the top of the map
	rank   int       // the higher ones stay where there is no room for all
	lane   int
}

// nameColumn is names laid out so that none overlap.
type nameColumn struct {
	names     []name
	size      vg.Length // of the font
	laneWidth vg.Length
	lanes     int
}

// layOut takes names from the top down. It prefers one lane of large type, then small type in as few
// lanes as hold them all, and last leaves out the lowest ranks.
func layOut(names []name) nameColumn {
	column := nameColumn{size: 10, lanes: 1}
	fits := column.place(names)
	for lanes := 1; !fits && lanes <= mostLanes; lanes++ {
		column = nameColumn{size: 8, lanes: lanes}
		fits = column.place(names)
	}
	if !fits {
		column.names = nil
		column.place(slices.SortedStableFunc(slices.Values(names), func(a, b name) int { return cmp.Compare(b.rank, a.rank) }))
	}
	for _, n := range column.names {
		column.laneWidth = max(column.laneWidth, lettering(column.size, text.XLeft).Width(n.text)+4)
	}
	return column
}

// place puts each name in the first lane that has room, and reports whether all found one.
func (c *nameColumn) place(names []name) bool {
	for _, n := range names {
		for n.lane = range c.lanes {
			overlaps := func(o name) bool { return o.lane == n.lane && max(o.depth-n.depth, n.depth-o.depth) < c.size }
			if !slices.ContainsFunc(c.names, overlaps) {
				c.names = append(c.names, n)
				break
			}
		}
	}
	return len(c.names) == len(names)
}

func (c nameColumn) width() vg.Length { return vg.Length(c.laneWidth * vg.Length(c.lanes)) }

// draw writes the names outwards from an edge that starts at top: leftwards if they align right.
func (c nameColumn) draw(page draw.Canvas, top vg.Point, align text.XAlignment) {
	style := lettering(c.size, align)
	for _, n := range c.names {
		out := 3 + vg.Length(c.laneWidth*vg.Length(n.lane))
		if align == text.XRight {
			out = -out
		}
		style.Color = n.colour
		page.FillText(style, vg.Point{X: top.X + out, Y: top.Y - n.depth}, n.text)
	}
}
