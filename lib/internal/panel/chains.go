package panel

import "wad/internal/scratch"

// chain is the positions of a tandem repeat that have one seed, a period apart, all with the same
// symbol to the left. Their suffixes differ only in how much of the repeat is left, so one
// comparison with the first gives the matches of all: see matcher.countChain.
type chain struct {
	after  int32 // the position after the first member's seed
	extent int32 // how far the repeat goes on from there
	period int32
}

func (c chain) members() int { return int(c.extent/c.period) + 1 }

// fewestMembers is the size from which a chain is quicker than its members one by one.
const fewestMembers = 6

// findChains sorts the positions of q that have a seed into q.chains and q.singles. It needs
// w.links.
func (w *Worker) findChains(q *Query) {
	seed := w.vocabulary.seedLength()
	w.chained = scratch.Zeroed(w.chained, len(q.seeds))
	q.chains = q.chains[:0]
	var period, end int // of the last repeat seen
	for second, l := range w.links {
		first := int(l.previous)
		if first == none || l.other == l.previous || w.chained[first] || q.seeds[first] == unknown {
			continue
		}
		if second-first != period || second >= end {
			if period = second - first; first+(fewestMembers-1)*period >= len(q.seeds) {
				period = 0
				continue
			}
			end = second + q.selfMatch(&w.vocabulary.packing, first, second)
		}
		c := chain{int32(first + seed), int32(end - first - seed), int32(period)}
		if c.extent >= (fewestMembers-1)*c.period && w.claim(first, c) {
			q.chains = append(q.chains, c)
		}
	}

	singles, n := scratch.Sized(q.singles, len(q.seeds)), 0
	for p, chained := range w.chained {
		if singles[n] = int32(p); !chained {
			n++
		}
	}
	q.singles = singles[:n]
}

// selfMatch returns how many symbols agree from two positions of q on. Symbols that the
// vocabulary lacks agree with nothing.
func (q *Query) selfMatch(packing *packing, first, second int) int {
	if !q.foreign {
		return packing.common(q.text, first, q.text, second)
	}
	n := 0
	for second+n < len(q.codes) && q.codes[first+n] == q.codes[second+n] && q.codes[first+n] != unknown {
		n++
	}
	return n
}

// claim marks the members of a chain that starts at first, unless another chain has one of them.
func (w *Worker) claim(first int, c chain) bool {
	members := w.chained[first : first+int(c.extent)+1]
	for p := 0; p < len(members); p += int(c.period) {
		if members[p] {
			return false
		}
	}
	for p := 0; p < len(members); p += int(c.period) {
		members[p] = true
	}
	return true
}
