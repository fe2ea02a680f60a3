package plots

import (
	"cmp"
	"fmt"
	"slices"
	"strconv"

	"gonum.org/v1/plot/text"
	"gonum.org/v1/plot/vg"

	"wad/cmd/internal/formats/number"
	"wad/cmd/internal/formats/varianttable"
	"wad/lib/repeat"
	"wad/lib/variant"
)

const (
	// MostReads is the most lines that an allele gets in a sample. More could not be told apart.
	MostReads = 200
	// mostPages keeps a PDF, which is built in memory, to what a viewer can open.
	mostPages = 5000
	// A PNG or an SVG takes up to mostGroups, as long as they cover no more than three pages of A4.
	mostGroups, mostArea = 12, 3 * 595 * 842
	// mostSamples are those of a large plate.
	mostSamples = 384
)

// MostGroups returns how many of the largest groups a picture of variants can show.
func (f *File) MostGroups() int {
	if f.format == ".pdf" {
		return mostPages
	}
	return mostGroups
}

// Variants is the picture of wad-variants.
type Variants struct {
	Table *varianttable.Table // with its repeats described
	// Reads returns up to MostReads of a variant in a sample, on its strand. Without it only shares are drawn.
	Reads func(variant, sample int) ([][]byte, error)
}

// A group is what is drawn of one.
type group struct {
	Variants
	file    *File
	number  int
	locus   *repeat.Locus // or nil
	members []int         // its variants, the commonest first
	samples []int         // those that have it, in order
	calls   map[int][]call
	err     error // the first from Reads
}

// A call is a variant in a sample.
type call struct {
	variant.Call
	variant int
}

// caveat returns its status, or nothing if that is ok.
func (c call) caveat() string {
	if status := varianttable.Status(c.Call); status != varianttable.StatusOK {
		return status
	}
	return ""
}

// Save draws a page for each group, or the largest groups on one.
func (v Variants) Save(file *File, warn func(string)) error {
	largest := varianttable.Largest(v.Table.Variants)
	groups := make([]*group, min(len(largest), file.MostGroups()))
	for i := range groups {
		groups[i] = v.group(file, largest[i])
	}
	pages := []page{line(lettering(10, text.XLeft), "No variants were found.").page()}
	switch {
	case len(groups) == 0:
	case file.format != ".pdf":
		pages[0] = onOnePage(groups, len(largest)).page()
	default:
		if len(groups) < len(largest) {
			warn(fmt.Sprintf("--plot has a page for only the largest %d of the %d groups", len(groups), len(largest)))
		}
		slices.SortFunc(groups, func(a, b *group) int { return a.number - b.number })
		pages = nil
		for _, g := range groups {
			pages = append(pages, g.section().page())
		}
	}
	err := file.write(pages...)
	for _, g := range groups {
		err = cmp.Or(err, g.err)
	}
	if err != nil {
		return err
	}
	return file.out.Commit()
}

func onOnePage(groups []*group, all int) section {
	const gap = 20
	var sections []section
	var area, widest, height vg.Length
	for _, g := range groups {
		s := g.section()
		if area += s.width * s.height; area > mostArea && len(sections) > 0 {
			break
		}
		sections, widest, height = append(sections, s), max(widest, s.width), height+s.height
	}
	whole := stack(gap, sections...)
	if height > 1.5*widest && len(sections) > 1 {
		// Each goes into the shorter of two columns.
		var columns [2][]section
		var heights [2]vg.Length
		for _, s := range sections {
			k := slices.Index(heights[:], min(heights[0], heights[1]))
			columns[k], heights[k] = append(columns[k], s), heights[k]+s.height+gap
		}
		whole = grid([]section{stack(gap, columns[0]...), stack(gap, columns[1]...)}, 2, vg.Point{X: gap})
	}
	if more := all - len(sections); more > 0 {
		return stack(14, whole, line(bold(lettering(10, text.XLeft)),
			"Not shown: "+number.Count(more, "smaller group")+". A PDF has a page for each group."))
	}
	return whole
}

func (v Variants) group(file *File, members []int) *group {
	g := &group{Variants: v, file: file, number: v.Table.Variants[members[0]].Group, members: members, calls: map[int][]call{}}
	g.locus = v.Table.Loci[g.number]
	for _, i := range members {
		for _, c := range v.Table.Variants[i].Calls {
			if g.calls[c.Sample] == nil {
				g.samples = append(g.samples, c.Sample)
			}
			g.calls[c.Sample] = append(g.calls[c.Sample], call{c, i})
		}
	}
	slices.Sort(g.samples)
	return g
}

func (g *group) section() section {
	shown, draw := g.samples[:min(len(g.samples), mostSamples)], g.shares
	if g.locus != nil && g.Reads != nil {
		draw = g.waterfalls
	}
	body, small := draw(shown), quiet(lettering(8, text.XLeft))
	parts := []section{g.title(body.width), body}
	if more := len(g.samples) - len(shown); more > 0 {
		parts = append(parts, line(small, "Not shown: "+number.Count(more, "more sample")+"."))
	}
	var absent []string
	for sample, name := range g.Table.Samples {
		if g.calls[sample] == nil {
			absent = append(absent, name)
		}
	}
	if len(absent) > 0 {
		words := "No variant in " + number.Count(len(absent), "sample") + ": " + number.List(absent)
		parts = append(parts, line(small, g.file.fit(small, words, body.width)))
	}
	return stack(3, parts...)
}

func (g *group) title(width vg.Length) section {
	name := g.Table.GroupName(g.number)
	if _, err := strconv.Atoi(name); err == nil {
		name = "Group " + name
	}
	var reads int64
	for _, calls := range g.calls {
		reads += readsOf(calls)
	}
	summary := number.Count(len(g.members), "variant") + " in " + number.Count(len(g.samples), "sample") + ", " + number.Count(int(reads), "read")
	return section{width, 17, func(c sheet) { c.headline(g.file, 13, 0, 8, width, name, summary) }}
}

func readsOf(calls []call) (reads int64) {
	for _, c := range calls {
		reads += c.Reads
	}
	return reads
}

// name is a variant's id, which under --hash-ids is known by its start.
func (g *group) name(variant int) string {
	const hashShown = 8
	id := g.Table.ID(variant)
	if g.Table.HashIDs {
		return id[:hashShown] + "…"
	}
	return id
}
