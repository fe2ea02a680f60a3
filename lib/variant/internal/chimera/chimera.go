// Package chimera asks whether a sequence is the start of one parent joined to the end of another.
//
// The parent that shares most words with the query is aligned to it. Where its differences grow dense
// is about the junction, and further parents are sought for what lies on each side. Differences are
// summed from either end, which gives the best junction for any two in one pass.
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
	// tried is how many parents are taken from each search.
	tried = 3
	// leastWords are more than a part shares by chance.
	leastWords = 2
	// unalignedCost is the differences that each base counts for where a parent does not reach.
	unalignedCost = 0.25
	// Two parents must save leastSaving differences, and more if some remain: errors at the places
	// where the parents differ save a few.
	leastSaving = 2
	// strayShare of the differences from one parent may remain with two, as a true parent may be missing.
	strayShare = 0.15
	// A second parent of a query with manyErrors must save so many differences that it has words of its own there.
	manyErrors = 20
)

// Parents are the sequences from which chimeras may have formed.
type Parents struct {
	Seqs  [][]byte
	Index *kmers.Index
}

// Chimera is the start of one parent and the end of another.
type Chimera struct{ Left, Right, Junction int }

// Slack is how many differences a query may have from two parents.
type Slack struct {
	Errors float64
	// Blend is set for the consensus of a few reads that may each be another chimera. Its errors are then
	// no matter of chance, and two parents need save only the least.
	Blend bool
}

// Finder holds the memory for one goroutine. The zero value is ready to use.
type Finder struct {
	aligner  align.Aligner
	searcher kmers.Searcher
}

// Find looks for two parents, among those allowed, that explain the window of a query far better than
// any one.
func (f *Finder) Find(query *pileup.Template, parents Parents, allowed func(parent int) bool, slack Slack) (Chimera, bool) {
	window := query.Bases[query.Start:query.End]
	var hits []kmers.Hit
	var upTo [][]float32
	var ref *align.Reference
	size, one := len(window), math.Inf(1)
	try := func(found []kmers.Hit) {
		for _, hit := range found {
			if hit.Words >= leastWords && !slices.ContainsFunc(hits, func(h kmers.Hit) bool { return h.Seq == hit.Seq }) {
				if ref == nil {
					ref = query.Reference()
				}
				sums := differences(query, f.aligner.Align(ref, dna.OnStrand(parents.Seqs[hit.Seq], hit.Reverse)))
				hits, upTo, one = append(hits, hit), append(upTo, sums), min(one, float64(sums[size]))
			}
		}
	}
	first := slices.Clone(f.searcher.Best(parents.Index, window, 1, allowed))
	if len(first) == 0 || slack.Errors >= manyErrors && !slack.Blend && !f.hasSecond(first[0]) {
		return Chimera{}, false
	}
	if try(first); len(hits) == 0 || one < leastSaving {
		return Chimera{}, false
	}
	cut := bend(upTo[0])
	try(f.searcher.Best(parents.Index, window[:min(size, cut+kmers.Length)], tried, allowed))
	try(f.searcher.Best(parents.Index, window[max(0, cut-kmers.Length):], tried, allowed))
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
	unexplained := two
	if slack.Blend {
		unexplained = max(0, two-slack.Errors)
	}
	return best, best.Left != best.Right && one-two >= leastSaving+float64(2*math.Sqrt(unexplained)) && two <= slack.Errors+float64(strayShare*one)
}

// hasSecond reports whether some parent has words of the last search that the first lacks. Without those, a
// parent could only seem to help, by a long gap that skips errors. It also spares most poor reads their alignments.
func (f *Finder) hasSecond(first kmers.Hit) bool {
	return slices.ContainsFunc(f.searcher.Besides(first), func(h kmers.Hit) bool { return h.Words >= leastWords })
}

// bend returns the place at which some sums are furthest from rising evenly.
func bend(upTo []float32) (place int) {
	size, most := len(upTo)-1, 0.0
	for pos, sum := range upTo {
		if off := math.Abs(float64(sum) - float64(upTo[size])*float64(pos)/float64(size)); off > most {
			place, most = pos, off
		}
	}
	return place
}

// differences returns a parent's differences from the window of a query, summed up to each place.
// The length of a repeat does not count: it changes too often to tell of a parent.
func differences(query *pileup.Template, a align.Alignment) []float32 {
	upTo := make([]float32, query.End-query.Start+1)
	for _, e := range a.Edits {
		if pos := int(e.Pos); query.Start <= pos && pos < query.End && (e.Kind == align.Substitution || query.TractAt(pos, e.End()) < 0) {
			upTo[pos-query.Start+1]++
		}
	}
	for pos := query.Start; pos < query.End; pos++ {
		i := pos - query.Start
		if upTo[i+1] += upTo[i]; (pos < a.From || pos >= a.To) && query.TractAt(pos, pos) < 0 {
			upTo[i+1] += unalignedCost
		}
	}
	return upTo
}
