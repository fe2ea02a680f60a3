package plots

import (
	"image/color"
	"math"
	"strconv"
	"strings"

	"gonum.org/v1/plot/text"
	"gonum.org/v1/plot/vg"

	"wad/lib/repeat"
	"wad/lib/variant"
)

// structures draws each variant's repeats.
func (g *group) structures() track {
	shortest, longest := math.MaxInt, 0
	var alleles []repeat.Structure
	for _, v := range g.members {
		if s := g.Table.Structures[v]; s.Len() > 0 {
			alleles, shortest, longest = append(alleles, s), min(shortest, s.Len()), max(longest, s.Len())
		}
	}
	p := painter{newRuler(trackWidth-flankRoom, min(shortest, longest), longest), g.locus.Motifs()}
	return track{
		heading: "The scale is in " + p.caption(), swatches: p.swatches(g.file, alleles),
		scale: func(c sheet, depth vg.Length) { p.draw(c.from(flankRoom, 0), 0, depth) },
		draw: func(c sheet, v int) {
			c = c.from(flankRoom, 0)
			c.write(bold(lettering(7, text.XLeft)), 1, 5, p.units(g.Table.Structures[v]))
			p.drawAllele(c, g.Table.Structures[v], len(g.Table.Variants[v].Seq), 10, barHeight)
		},
	}
}

const bases = "ACGT"

var baseColours = [len(bases)]color.Color{colours[2], colours[0], colours[4], colours[1]}

// differences marks where each variant differs from the commonest.
func (g *group) differences() track {
	first := g.Table.Variants[g.members[0]].Seq
	r := ruler{width: trackWidth, longest: len(first)}
	t := track{heading: "Where it differs from " + g.name(g.members[0]) + ", by base"}
	for i, colour := range baseColours {
		t.swatches = append(t.swatches, swatch{colour, "to " + bases[i:i+1]})
	}
	t.swatches = append(t.swatches, swatch{colours[3], "+ inserted"}, swatch{color.Black, "− deleted"})
	t.scale = func(c sheet, depth vg.Length) { r.draw(c, 0, depth) }
	t.draw = func(c sheet, v int) {
		const leastMark = 1.2
		c.box(inks[flankInk], 0, 12, trackWidth, 3)
		free := vg.Length(-flankRoom) // where the next label may start
		for _, d := range variant.Differences(first, g.Table.Variants[v].Seq) {
			colour, label := mark(d)
			from, to := r.at(d.Start), r.at(d.End)
			wider := max(0, leastMark-(to-from)) / 2
			if to-from > 4*leastMark {
				c.box(colour, from, 12, to-from, 3)
			} else {
				c.box(colour, from-wider, 9.5, to-from+2*wider, 8)
			}
			if style := lettering(7, text.XCenter); (from+to-style.Width(label))/2 >= free {
				free = (from+to+c.write(style, (from+to)/2, 5, label))/2 + 0.5
			}
		}
	}
	return t
}

func mark(d variant.Difference) (colour color.Color, label string) {
	switch growth := len(d.Bases) - (d.End - d.Start); {
	case growth > 0:
		return colours[3], "+" + strconv.Itoa(growth)
	case growth < 0:
		return color.Black, "−" + strconv.Itoa(-growth)
	case len(d.Bases) == 1 && strings.Contains(bases, d.Bases):
		return baseColours[strings.Index(bases, d.Bases)], d.Bases
	}
	return color.Gray{Y: 110}, "other"
}
