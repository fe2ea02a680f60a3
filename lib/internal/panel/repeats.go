package panel

import (
	"slices"

	"wad/internal/scratch"
)

// link joins a position of a query to earlier ones with its seed.
type link struct {
	previous int32 // the nearest, or none
	other    int32 // the nearest with another symbol to its left, or none
	earlier  int32 // how many there are
	followed bool  // a later position has the seed too
}

const none = -1

// countRepeats completes q.repeats above the dense levels.
func (w *Worker) countRepeats(q *Query) {
	if !q.foreign && len(q.seeds) > 0 && w.matchSelf(q) {
		return
	}
	depth := min(w.counter.Load(q.seq, nil, false, false), maxDepth)
	q.repeats = q.repeats[:0]
	for n := 1; n <= depth; n++ {
		repeats := int64(w.counter.At(n).A1) - int64(q.grams(n))
		if repeats == 0 {
			break
		}
		q.repeats = append(q.repeats, repeats)
	}
}

// left returns the code before position p, or unknown where there is none that a column could share.
func (q *Query) left(p int) int32 {
	if p == 0 {
		return unknown
	}
	return q.codes[p-1]
}

// link sets w.links for q, and returns Σ c² − c over its seeds.
func (w *Worker) link(q *Query) (repeats int64) {
	w.links = scratch.Sized(w.links, len(q.seeds))
	links, last := w.links, w.byGram
	for p, seed := range q.seeds {
		previous := last[seed] - 1
		last[seed] = int32(p + 1)
		l := link{previous: previous, other: previous}
		if previous != none {
			before := &links[previous]
			before.followed, l.earlier = true, before.earlier+1
			repeats += 2 * int64(l.earlier)
			if previous > 0 && q.codes[previous-1] == q.codes[p-1] {
				l.other = before.other
			}
		}
		links[p] = l
	}
	for _, seed := range q.seeds {
		last[seed] = 0
	}
	return repeats
}

// matchSelf finds A_n as B_n is found, from the maximal matches of q with itself. That is much
// faster than a suffix array unless there are many, and then it gives up.
func (w *Worker) matchSelf(q *Query) bool {
	packing, dense := &w.vocabulary.packing, len(q.dense)
	budget := len(q.codes) * symbolCost / 4
	ends := w.ends[:0] // ends[i] counts the matches of length dense+1+i
	for p, l := range w.links {
		for earlier := l.previous; earlier != none; {
			if q.left(int(earlier)) == q.codes[p-1] {
				earlier = w.links[earlier].other
				continue
			}
			beyond := packing.common(q.text, int(earlier)+dense+1, q.text, p+dense+1)
			if budget -= 1 + beyond>>4; budget < 0 {
				return false
			}
			if beyond >= len(ends) {
				ends = append(ends, make([]int64, beyond+1-len(ends))...)
			}
			ends[beyond] += 2
			earlier = w.links[earlier].previous
		}
	}
	var matches, repeats int64
	for i, count := range slices.Backward(ends) {
		matches += count
		repeats += matches
		ends[i] = repeats
	}
	w.ends, q.repeats = ends, append(q.repeats, ends[:min(len(ends), maxDepth)]...)
	return true
}
