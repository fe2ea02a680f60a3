package repeat

import (
	"math/bits"
	"slices"
)

// Locus holds the motifs that some alleles are made of.
type Locus struct {
	motifs []string
	strong int // what a tract must save to count as a repeat of its own
}

// Motifs returns the motifs, by the bases that they cover in all the alleles. The first is that of the main repeat.
func (l *Locus) Motifs() []string { return slices.Clone(l.motifs) }

// Find returns the locus of alleles that lie on one strand, or nil if they have no more of a repeat than any DNA has.
func Find(alleles [][]byte) *Locus {
	var (
		seqs       []string
		candidates []candidate
		votes      int
		shortest   = 1 << 30
	)
	for i, allele := range alleles {
		seq, best := string(allele), 0
		for _, a := range findArrays(seq) {
			candidates, best = append(candidates, candidate{a, i}), max(best, a.score)
			if a.period <= longestShort && a.score < a.len()-a.period {
				for _, part := range a.exactParts(seq) {
					candidates = append(candidates, candidate{part, i})
				}
			}
		}
		// The alleles vote, so that one expansion makes a repeat of a locus and one run of G among many species does not.
		if excess := best - beyondChance(len(seq)); excess >= 0 {
			votes += 1 + excess
		} else {
			votes--
		}
		seqs, shortest = append(seqs, seq), min(shortest, len(seq))
	}
	if votes < 0 || len(candidates) == 0 {
		return nil
	}
	// A second repeat needs half as much again as the first, since all the bases between them are then spelt out.
	f := finder{Locus: Locus{strong: 3 * beyondChance(shortest)}, seqs: seqs, found: map[string][][]unit{}}
	f.choose(candidates)
	f.dropIdle()
	f.rank()
	f.turn()
	if f.rank(); len(f.motifs) == 0 {
		return nil
	}
	return &Locus{f.motifs, f.strong}
}

// beyondChance is the score of an array that DNA of a length seldom has without being a repeat: that of
// 11 equal bases in 100, or of 15 in 1,500. It grows twice as fast as for even DNA, since real DNA is not even.
func beyondChance(length int) int { return bits.Len(uint(length)) + 3 }

// A finder is a Locus in the making.
type finder struct {
	Locus
	parser parser
	seqs   []string
	found  map[string][][]unit // by motif and allele
}

func (f *finder) unitsOf(motif string, allele int) []unit {
	if f.found[motif] == nil {
		f.found[motif] = make([][]unit, len(f.seqs))
	}
	if f.found[motif][allele] == nil {
		f.found[motif][allele] = append([]unit{}, findUnits(f.seqs[allele], motif)...)
	}
	return f.found[motif][allele]
}

// parse returns all the tracts of an allele in some motifs.
func (f *finder) parse(allele int, motifs []string) []tract {
	units := make([][]unit, len(motifs))
	for m, motif := range motifs {
		units[m] = f.unitsOf(motif, allele)
	}
	return f.parser.parse(f.seqs[allele], motifs, units)
}

// tractsOf returns those that are in its structure.
func (f *finder) tractsOf(allele int) []tract { return repeats(f.parse(allele, f.motifs), f.strong) }
