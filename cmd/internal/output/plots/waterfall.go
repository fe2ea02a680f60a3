package plots

import (
	"cmp"
	"fmt"
	"image/color"
	"math"
	"slices"

	"gonum.org/v1/plot/text"
	"gonum.org/v1/plot/vg"

	"wad/cmd/internal/formats/number"
	"wad/lib/repeat"
)

// The sizes of a waterfall, in points.
const (
	labelWidth    = 108
	indent        = 4
	headHeight    = 17 // of a sample's name
	structureLine = 9
	barHeight     = 7
	leastReads    = 11 // the height that an allele's reads are given, so that its label has room
	thickestRead  = 4
	axisHeight    = 10
)

// waterfalls has a panel for each sample, all on one scale. The more there are, the smaller each is.
func (g *group) waterfalls(samples []int) section {
	const fewSamples, wide, narrow = 6, 640, 370
	w := waterfall{group: g, width: wide, depth: min(130, 250/vg.Length(len(samples))), mostAlleles: 12}
	columns := 1
	if len(samples) > fewSamples {
		columns = max(2, int(math.Sqrt(float64(len(samples))/4)+0.5))
		w.width, w.depth, w.mostAlleles = narrow, 36, max(4, 12-columns*columns/2)
	}
	shortest, longest := math.MaxInt, 0
	var alleles []repeat.Structure
	for _, sample := range samples {
		calls, _ := w.alleles(sample)
		for _, c := range calls {
			s := g.Table.Structures[c.variant]
			if alleles = append(alleles, s); s.Len() > 0 {
				// The scale also holds a mosaic allele's longest read.
				shortest, longest = min(shortest, s.Len()), max(longest, s.Len()+max(0, c.Longest-len(g.Table.Variants[c.variant].Seq)))
			}
		}
	}
	w.painter = painter{newRuler(w.width-labelWidth-2*flankRoom, min(shortest, longest), longest+longest/15), g.locus.Motifs()}
	panels := make([]section, len(samples))
	for i, sample := range samples {
		panels[i] = w.panel(sample)
	}
	all := grid(panels, columns, vg.Point{X: 16, Y: 4})
	caption := "Each allele is a thick bar, above a line for each of its reads (or an even choice of them). The scale is in " + w.caption() + "."
	return stack(3, key(all.width, w.swatches(g.file, alleles)), line(quiet(lettering(8, text.XLeft)), caption), all)
}

type waterfall struct {
	*group
	painter
	width       vg.Length
	depth       vg.Length // what a sample's reads share
	mostAlleles int
}

// alleles returns a sample's commonest calls, the shortest first, and how many it has. Chimeras are no alleles.
func (w waterfall) alleles(sample int) (calls []call, all int) {
	calls = slices.DeleteFunc(slices.Clone(w.calls[sample]), func(c call) bool { return !w.Table.Counted(c.Call) })
	slices.SortStableFunc(calls, func(a, b call) int { return cmp.Compare(b.Reads, a.Reads) })
	all, calls = len(calls), calls[:min(len(calls), w.mostAlleles)]
	slices.SortStableFunc(calls, func(a, b call) int { return w.Table.Structures[a.variant].Len() - w.Table.Structures[b.variant].Len() })
	return calls, all
}

func (w waterfall) panel(sample int) section {
	calls, all := w.alleles(sample)
	summary := number.Count(all, "allele")
	if all > len(calls) {
		summary += fmt.Sprintf(", of which the commonest %d are shown", len(calls))
	}
	if chimeras := len(w.calls[sample]) - all; chimeras > 0 {
		summary += "; " + number.Count(chimeras, "chimera") + " left out"
	}
	perRead := min(thickestRead, w.depth/vg.Length(readsOf(calls)))
	blocks := make([]section, len(calls))
	for i, c := range calls {
		blocks[i] = w.allele(c, max(perRead*vg.Length(c.Reads), min(leastReads, vg.Length(c.Reads))))
	}
	body := stack(3, blocks...)
	return section{w.width, headHeight + body.height + axisHeight, func(c sheet) {
		const band = headHeight - 3
		c.box(color.Gray{Y: 238}, 0, 0, w.width, band)
		c.headline(w.file, 10, indent, band/2, w.width, w.Table.Samples[sample], summary)
		w.draw(c.from(labelWidth+flankRoom, 0), headHeight+structureLine, headHeight+body.height)
		body.paint(c.from(0, headHeight))
	}}
}

// allele has a label, and beside it the structure in words, as a bar, and in each read.
func (w waterfall) allele(c call, depth vg.Length) section {
	const readsTop = structureLine + barHeight + 2
	s, length := w.Table.Structures[c.variant], len(w.Table.Variants[c.variant].Seq)
	return section{w.width, readsTop + max(depth, leastReads), func(page sheet) {
		big, plain, small := bold(lettering(9, text.XLeft)), lettering(8, text.XLeft), quiet(lettering(7, text.XLeft))
		page.write(big, indent, 5, w.file.fit(big, w.units(s), labelWidth-indent))
		page.write(plain, indent, 15, w.file.fit(plain, number.Count(int(c.Reads), "read")+", "+number.Count(s.Len(), "base"), labelWidth-indent))
		id := w.name(c.variant)
		if status := c.caveat(); status != "" {
			id += ", " + status
		}
		if c.Longest > 0 {
			id += ", length varies"
		}
		page.write(small, indent, 24, w.file.fit(small, id, labelWidth-indent))
		page = page.from(labelWidth+flankRoom, 0)
		if words := w.file.fit(small, s.String(), w.width-labelWidth-flankRoom); words != "" {
			page.box(color.White, -1, 0, small.Width(words)+2, structureLine)
			page.write(small, 0, structureLine/2-0.5, words)
		}
		w.drawAllele(page, s, length, structureLine, barHeight)
		w.drawReads(page.from(0, readsTop), c, depth)
	}}
}

// drawReads fills a depth with as many of an allele's reads as have room, the shortest first.
func (w waterfall) drawReads(page sheet, c call, depth vg.Length) {
	seqs, err := w.Reads(c.variant, c.Sample)
	w.err = cmp.Or(w.err, err)
	type read struct {
		bases   int
		stripes []stripe
	}
	reads := make([]read, len(seqs))
	for i, seq := range seqs {
		s := w.locus.Describe(seq)
		reads[i] = read{s.Len(), w.stripes(s, len(seq))}
		// The few reads that are longer than the scale stop at its end.
		for k := range reads[i].stripes {
			reads[i].stripes[k].to = min(reads[i].stripes[k].to, w.ruler.width+flankRoom)
		}
	}
	slices.SortStableFunc(reads, func(a, b read) int { return a.bases - b.bases })
	lines := min(len(reads), int(depth/grain))
	height := depth / vg.Length(lines)
	// Thick lines stand apart. Thin ones overlap, since seams between them would show as a pattern.
	drawn := height + grain
	if height >= 2 {
		drawn = height - grain
	}
	for i := range lines {
		y := vg.Length(i) * height
		drawStripes(page, reads[(2*i+1)*len(reads)/(2*lines)].stripes, y, min(drawn, depth-y))
	}
}
