package consensus

import (
	"math"
	"slices"

	"wad/lib/internal/align"
	"wad/lib/internal/portable"
	"wad/lib/variant/internal/dna"
	"wad/lib/variant/internal/errormodel"
	"wad/lib/variant/internal/pileup"
)

const (
	// A consensus is cut back to where keepShare of the reads reach, and grows where growShare agree.
	keepShare, growShare = 0.3, 0.4
	// Reads that agree on agreedBases past an end are taken to agree on the rest, errors apart.
	agreedBases = 6
	// A gap of one base needs between 1 - mostGapShare and mostGapShare of the votes.
	mostGapShare = 0.7
)

// A column is the votes on one place of the template.
type column struct {
	cover, deleted float64
	bases          [dna.Unknown + 1]float64 // for other bases than the template's
	inserted       []spelling               // before it
}

// vote returns the sequence that the reads of p make likeliest.
func vote(p *pileup.Pile, m *errormodel.Model) []byte {
	p, _ = p.Part(func(row int) bool { return p.Fits(&p.Rows[row]) })
	columns := tally(p)
	most := 0.0
	for i := range columns {
		most = max(most, columns[i].cover)
	}
	if most == 0 {
		return p.Bases
	}
	from, to := 0, len(p.Bases)
	for columns[from].cover < keepShare*most {
		from++
	}
	for columns[to-1].cover < keepShare*most {
		to--
	}
	pieces := make([][]byte, len(p.Bases)+2) // what each place becomes, between the two ends
	for pos := from; pos < to; pos++ {
		pieces[pos+1] = columns[pos].winner(p.Template, pos, m)
	}
	pieces[0], pieces[len(pieces)-1] = extension(p, from, false), extension(p, to, true)
	if m != nil {
		for i := range p.Tracts {
			mendTract(p, &p.Tracts[i], m, pieces)
		}
	}
	if bases := slices.Concat(pieces...); len(bases) > 0 {
		return bases
	}
	return p.Bases
}

// tally counts the votes. A strand counts as the root of its reads, so that the errors of the
// commoner one do not carry the vote.
func tally(p *pileup.Pile) []column {
	var onStrand [2]float64
	for i := range p.Rows {
		onStrand[p.Rows[i].Strand] += p.Rows[i].Weight
	}
	columns := make([]column, len(p.Bases)+1)
	for i := range p.Rows {
		row := &p.Rows[i]
		weight := row.Weight / math.Sqrt(onStrand[row.Strand])
		columns[row.From].cover += weight
		columns[row.To].cover -= weight
		for _, e := range row.Edits {
			switch c := &columns[e.Pos]; e.Kind {
			case align.Substitution:
				c.bases[row.Bases[e.At]] += weight
			case align.Insertion:
				c.inserted = append(c.inserted, spelling{row.Bases[e.At : e.At+e.Len], weight})
			case align.Deletion:
				for pos := int(e.Pos); pos < e.End(); pos++ {
					columns[pos].deleted += weight
				}
			}
		}
	}
	for pos := range p.Bases {
		columns[pos+1].cover += columns[pos].cover
	}
	return columns
}

// winner returns what a place of the template becomes.
func (c *column) winner(t *pileup.Template, pos int, m *errormodel.Model) []byte {
	const tie = 1 + 1e-9 // keeps the template, whatever the rounding
	own := t.Bases[pos]
	var bases []byte
	if inserted := ofMiddleLength(c.inserted, (1-mostGapShare)*c.cover); inserted != nil {
		if bases = ofMiddleLength(c.inserted, tie*c.cover/2); bases == nil {
			base, weight := commonest(c.inserted, 1)
			if base != nil && weight > tie*c.cover*(1-deletionShare(m, t.Run(pos, base[0])+1)) {
				bases = base
			}
		} else if len(bases) == 1 && weightOf(c.inserted) <= tie*c.cover*(1-deletionShare(m, t.Run(pos, bases[0])+1)) {
			bases = nil
		}
	}
	if c.deleted > (1-mostGapShare)*c.cover && c.deleted > tie*c.cover*deletionShare(m, t.Run(pos, own)) {
		return bases
	}
	best, most := own, c.cover-c.deleted
	for _, weight := range c.bases {
		most -= weight
	}
	if most *= tie; own == dna.Unknown {
		most = 0
	}
	for base, weight := range c.bases[:dna.Unknown] {
		if weight > most {
			best, most = byte(base), weight
		}
	}
	return append(slices.Clip(bases), best)
}

func weightOf(spellings []spelling) float64 {
	sum := 0.0
	for _, s := range spellings {
		sum += s.weight
	}
	return sum
}

// deletionShare returns the share of the reads that must have a run one base short for that to be the
// likelier. It is over a half for an instrument that loses more bases than it adds.
func deletionShare(m *errormodel.Model, run int) float64 {
	if m == nil || run < 2 {
		return 0.5
	}
	class := pileup.Deletion + pileup.Class(min(run, pileup.LongestRun)-1)
	lost, added := m.AllRates[class], m.AllRates[class.Opposite()]
	forLong, forShort := portable.Log((1-lost)/added), portable.Log((1-added)/lost)
	if !(forLong+forShort > 0) {
		return 0.5
	}
	return min(max(forLong/(forLong+forShort), 1-mostGapShare), mostGapShare)
}

// extension returns the bases on which the reads agree beyond a place: after it, or before it.
func extension(p *pileup.Pile, pos int, after bool) []byte {
	var beyond []spelling
	for i := range p.Rows {
		row := &p.Rows[i]
		if after && row.From < pos && pos <= row.To {
			beyond = append(beyond, spelling{row.Bases[row.ReadPos(pos):], row.Weight})
		} else if !after && row.From <= pos && pos < row.To && row.ReadPos(pos) > 0 {
			beyond = append(beyond, spelling{reversed(row.Bases[:row.ReadPos(pos)]), row.Weight})
		}
	}
	least := max(growShare*pileup.Weight(p.Rows), 1)
	var bases []byte
	for len(bases) < agreedBases {
		var weights [dna.Unknown + 1]float64
		at := len(bases)
		beyond = slices.DeleteFunc(beyond, func(s spelling) bool { return len(s.bases) <= at })
		for _, s := range beyond {
			weights[s.bases[at]] += s.weight
		}
		best := byte(slices.Index(weights[:], slices.Max(weights[:dna.Unknown])))
		if weights[best] <= least {
			break
		}
		bases, beyond = append(bases, best), slices.DeleteFunc(beyond, func(s spelling) bool { return s.bases[at] != best })
	}
	if len(bases) == agreedBases {
		bases = ofMiddleLength(beyond, least)
	}
	if after {
		return bases
	}
	return reversed(bases)
}

func reversed(bases []byte) []byte {
	bases = slices.Clone(bases)
	slices.Reverse(bases)
	return bases
}
