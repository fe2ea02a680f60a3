// Package chimera asks whether a sequence is the start of one parent joined to the end of another.
//
// The parents that share most words with each part of the query are aligned to it. Their differences
// are summed from either end, which gives the best junction for any two in one pass.
package chimera

import (
	"math"
	"slices"

	"wad/lib/internal/align"
	"wad/lib/variant/internal/dna"
	"wad/lib/variant/internal/kmers"
	"wad/lib/variant/internal/pileup"
)

const (
	// Parents are sought for the start and the end of the query, cut at each of so many parts.
	parts = 6
	// leastWords are more than a part shares by chance.
	leastWords = 2
	// unalignedCost is the differences that each base counts for where a parent does not reach.
	unalignedCost = 0.25
	// Two parents must save leastSaving differences, and more if some remain: errors at the places
	// where the parents differ save a few.
	leastSaving = 2
	// strayShare of the differences from one parent may remain with two, as a true parent may be missing.
	strayShare = 0.05
)

// Parents are the sequences from which chimeras may have formed.
type Parents struct {
	Seqs  [][]byte
	Index *kmers.Index
}

// Chimera is the start of one parent and the end of another.
type Chimera struct{ Left, Right, Junction int }

// Finder holds the memory for one goroutine. The zero value is ready to use.
type Finder struct {
	aligner  align.Aligner
	searcher kmers.Searcher
}

// Find looks for two parents, among those allowed, that explain the window of a query far better than
// any one, and with at most so many errors.
func (f *Finder) Find(query *pileup.Template, parents Parents, allowed func(parent int) bool, errors float64) (Chimera, bool) {
	hits := f.candidates(query.Bases[query.Start:query.End], parents.Index, allowed)
	if len(hits) < 2 {
		return Chimera{}, false
	}
	ref, size := query.Reference(), query.End-query.Start
	upTo, one := make([][]float32, len(hits)), math.Inf(1)
	for i, hit := range hits {
		upTo[i] = differences(query, f.aligner.Align(ref, dna.OnStrand(parents.Seqs[hit.Seq], hit.Reverse)))
		one = min(one, float64(upTo[i][size]))
	}
	var best Chimera
	two, last := math.Inf(1), 0
	for pos := range size {
		left, right := 0, 0
		for i := range upTo {
			if upTo[i][pos] < upTo[left][pos] {
				left = i
			}
			if upTo[i][size]-upTo[i][pos] < upTo[right][size]-upTo[right][pos] {
				right = i
			}
		}
		sum, found := float64(upTo[left][pos]+upTo[right][size]-upTo[right][pos]), Chimera{hits[left].Seq, hits[right].Seq, pos}
		if sum < two {
			best, two, last = found, sum, pos
		} else if sum == two && last == pos-1 && found.Left == best.Left && found.Right == best.Right {
			last = pos
		}
	}
	// The junction is somewhere in a stretch that the parents share.
	best.Junction = query.Start + (best.Junction+last)/2
	return best, best.Left != best.Right && one-two >= leastSaving+float64(2*math.Sqrt(two)) && two <= errors+float64(strayShare*one)
}

// candidates returns the best parents for the whole of bases, and for each start and end of it.
func (f *Finder) candidates(bases []byte, index *kmers.Index, allowed func(int) bool) []kmers.Hit {
	var found []kmers.Hit
	add := func(part []byte, most int) {
		for _, hit := range f.searcher.Search(index, part) {
			if most == 0 || hit.Words < leastWords {
				break
			}
			if allowed(hit.Seq) {
				if most--; !slices.ContainsFunc(found, func(h kmers.Hit) bool { return h.Seq == hit.Seq }) {
					found = append(found, hit)
				}
			}
		}
	}
	if add(bases, 2); len(found) < 2 {
		return found
	}
	for part := 1; part < parts; part++ {
		cut := part * len(bases) / parts
		add(bases[:cut], 1)
		add(bases[cut:], 1)
	}
	return found
}

// differences returns a parent's differences from the window of a query, summed up to each place.
func differences(query *pileup.Template, a align.Alignment) []float32 {
	upTo := make([]float32, query.End-query.Start+1)
	for _, e := range a.Edits {
		if pos := int(e.Pos); query.Start <= pos && pos < query.End {
			upTo[pos-query.Start+1]++
		}
	}
	for pos := query.Start; pos < query.End; pos++ {
		i := pos - query.Start
		if upTo[i+1] += upTo[i]; pos < a.From || pos >= a.To {
			upTo[i+1] += unalignedCost
		}
	}
	return upTo
}
