package variant

import (
	"cmp"
	"slices"

	"wad/lib/variant/internal/errormodel"
	"wad/lib/variant/internal/pileup"
)

// A pool is one sample's reads of one group, or of none.
type pool struct {
	sample, group int
	distinct      []copies
}

// pools returns those of the input, by sample and then by group.
func (g *grouping) pools(in *input) []pool {
	records := make([]int32, len(in.records))
	for i := range records {
		records[i] = int32(i)
	}
	compare := func(a, b int32) int {
		return cmp.Or(cmp.Compare(in.records[a].Sample, in.records[b].Sample), cmp.Compare(g.groups[a], g.groups[b]))
	}
	slices.SortFunc(records, compare)
	var pools []pool
	for _, run := range runs[[]int32](records, func(a, b int32) bool { return compare(a, b) == 0 }) {
		pools = append(pools, pool{in.records[run[0]].Sample, int(g.groups[run[0]]), in.distinct(run)})
	}
	return pools
}

// bases counts those of the distinct sequences.
func (p *pool) bases(in *input) int64 {
	var bases int64
	for _, c := range p.distinct {
		bases += int64(in.lengths[c[0]])
	}
	return bases
}

// rows loads the pool. If it has more than mostBases, only each so-manieth read is taken. The model,
// if there is one yet, says how many witnesses the copies of a sequence are.
func (p *pool) rows(in *input, g *grouping, m *errormodel.Model, mostBases int64) ([]pileup.Row, error) {
	sizes, reads := make([]int64, len(p.distinct)), int64(0)
	for i, c := range p.distinct {
		sizes[i] = (in.size(c) + g.repeats - 1) / g.repeats
		reads += sizes[i]
	}
	step := p.step(in, sizes, mostBases)
	var rows []pileup.Row
	var passed int64
	for i, c := range p.distinct {
		taken := (passed+sizes[i])/step - passed/step
		if passed += sizes[i]; taken == 0 || in.lengths[c[0]] == 0 {
			continue
		}
		read, err := in.read(c, g.reverse[c[0]])
		if err != nil {
			return nil, err
		}
		if read.Weight = float64(taken); m != nil {
			read.Weight = witnesses(taken, reads/step, m.PerBase*float64(len(read.Bases)))
		}
		rows = append(rows, pileup.Row{Read: read})
	}
	return rows, nil
}

// step returns how many reads there must be for each that is taken, to load about mostBases.
func (p *pool) step(in *input, sizes []int64, mostBases int64) int64 {
	// However long the reads, a consensus needs a few.
	const fewestRows = 200
	for step := int64(1); ; step += 1 + step/4 {
		var bases, rows float64
		for i, c := range p.distinct {
			chance := min(1, float64(sizes[i])/float64(step))
			bases, rows = bases+float64(chance*float64(in.lengths[c[0]])), rows+chance
		}
		if bases <= float64(mostBases) || rows <= fewestRows {
			return step
		}
	}
}
