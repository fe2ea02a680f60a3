package plots

import (
	"cmp"
	"image/color"
	"math"
	"slices"

	"gonum.org/v1/plot/text"
	"gonum.org/v1/plot/vg"
	"gonum.org/v1/plot/vg/draw"
)

// The lettering of names, in points.
const (
	largeType, smallType = 10, 8
	lineGap              = 1
	nameGap              = 3 // between a name and what it points at
	leaderWidth          = 30
)

// How far, in points, a name may stand from the middle of its rows.
const (
	level     = 0.01 // allows for rounding
	farReach  = 60   // steeper leaders run together
	nearReach = 6
	// mostFar is how many names reach far when there are more than lines. If all did, they would
	// push each other to the limit.
	mostFar = 12
)

// name is text that stands beside a heat map.
type name struct {
	text   string
	colour color.Color
	depth  vg.Length // of the middle of its rows, below the top of the map
	rank   int       // the higher ones stay where there is no room for all
	reach  vg.Length // how far it may be moved
}

// nameColumn is names in one column, from the top down, of which none overlap.
type nameColumn struct {
	names   []name
	depths  []vg.Length // at which they are written
	side    vg.Length   // of the map
	size    vg.Length   // of the font
	leaders bool        // lines join the names to their rows
}

// layOut takes names from the top down. If they cannot all stand level with their rows it moves
// them apart, and leaves out the lowest ranks wherever that would move a name too far.
func layOut(names []name, side vg.Length) nameColumn {
	for _, size := range []vg.Length{largeType, smallType} {
		if depths, ok := spread(names, size+lineGap, side); ok {
			return nameColumn{names: names, depths: depths, side: side, size: size}
		}
	}
	const line = smallType + lineGap
	c := nameColumn{side: side, size: smallType, leaders: true}
	for k, n := range slices.SortedStableFunc(slices.Values(names), func(a, b name) int { return cmp.Compare(b.rank, a.rank) }) {
		if n.reach = nearReach; k < mostFar || vg.Length(len(names)*line) <= side {
			n.reach = farReach
		}
		place, _ := slices.BinarySearchFunc(c.names, n, func(a, b name) int { return cmp.Compare(a.depth, b.depth) })
		more := slices.Insert(slices.Clone(c.names), place, n)
		if depths, ok := spread(more, line, side); ok {
			c.names, c.depths = more, depths
		}
	}
	return c
}

// spread gives each name a line within the side, in order and as near to its rows as can be:
// names that would overlap form a run, which is centred on their rows. It fails if one must go
// beyond its reach.
func spread(names []name, line, side vg.Length) (depths []vg.Length, ok bool) {
	lines := func(n int) vg.Length { return vg.Length(vg.Length(n) * line) }
	if lines(len(names)) > side+level {
		return nil, false
	}
	// A run's slack is the empty space above it. Each name asks for some, and the run takes the mean.
	type run struct {
		names int
		asked vg.Length
	}
	slack := func(r run) vg.Length { return min(max(r.asked/vg.Length(r.names), 0), side-lines(len(names))) }
	var runs []run
	for k, n := range names {
		r := run{1, n.depth - lines(2*k+1)/2}
		for last := len(runs) - 1; last >= 0 && slack(runs[last]) > slack(r); last-- {
			r, runs = run{r.names + runs[last].names, r.asked + runs[last].asked}, runs[:last]
		}
		runs = append(runs, r)
	}
	for _, r := range runs {
		for range r.names {
			k := len(depths)
			depths = append(depths, slack(r)+lines(2*k+1)/2)
			if max(depths[k]-names[k].depth, names[k].depth-depths[k]) > names[k].reach+level {
				return nil, false
			}
		}
	}
	return depths, true
}

// indent is how far the names start from the edge.
func (c nameColumn) indent() vg.Length {
	if c.leaders {
		return leaderWidth + nameGap
	}
	return nameGap
}

func (c nameColumn) width() (width vg.Length) {
	for _, n := range c.names {
		width = max(width, c.indent()+lettering(c.size, text.XLeft).Width(n.text)+1)
	}
	return width
}

// upright reports whether the names can stand side by side above the columns without being turned.
func (c nameColumn) upright() bool {
	var end vg.Length
	for _, n := range c.names {
		half := (lettering(c.size, text.XLeft).Width(n.text) + nameGap) / 2
		if n.depth-half < end {
			return false
		}
		end = n.depth + half
	}
	return !c.leaders && end <= c.side
}

// height is the room that drawAbove needs.
func (c nameColumn) height() vg.Length {
	if c.upright() {
		return nameGap + c.size
	}
	return c.width()
}

// drawBeside writes the names outwards from an edge that starts at top: leftwards if they align right.
func (c nameColumn) drawBeside(page draw.Canvas, top vg.Point, align text.XAlignment) {
	c.draw(page, lettering(c.size, align), func(out, depth vg.Length) vg.Point {
		if align == text.XRight {
			out = -out
		}
		return vg.Point{X: top.X + out, Y: top.Y - depth}
	})
}

// drawAbove writes the names upwards from an edge that starts at left.
func (c nameColumn) drawAbove(page draw.Canvas, left vg.Point) {
	if c.upright() {
		style := lettering(c.size, text.XCenter)
		for _, n := range c.names {
			style.Color = n.colour
			page.FillText(style, vg.Point{X: left.X + n.depth, Y: left.Y + nameGap + c.size/2}, n.text)
		}
		return
	}
	style := lettering(c.size, text.XLeft)
	style.Rotation = math.Pi / 2
	c.draw(page, style, func(out, depth vg.Length) vg.Point { return vg.Point{X: left.X + depth, Y: left.Y + out} })
}

// draw is given the point that lies so far out from the edge and so far along it.
func (c nameColumn) draw(page draw.Canvas, style text.Style, at func(out, depth vg.Length) vg.Point) {
	for k, n := range c.names {
		style.Color = n.colour
		// gonum centres the whole line of type, which leaves digits and capitals an eighth too low.
		page.FillText(style, at(c.indent(), c.depths[k]-c.size/8), n.text)
		if c.leaders {
			page.StrokeLines(draw.LineStyle{Color: n.colour, Width: 0.5}, []vg.Point{
				at(0, n.depth), at(nameGap, n.depth), at(leaderWidth-nameGap, c.depths[k]), at(leaderWidth, c.depths[k]),
			})
		}
	}
}
