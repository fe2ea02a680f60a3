package edit

import (
	"slices"

	"wad/internal/scratch"
)

// Lanes is how many texts a vector loop takes at once.
const Lanes = 4

// A laneLoop is a crossing for a text in each lane, from one column to another. The state is the
// vectors up and down, by word and lane; LCS keeps its one vector in up.
type laneLoop func(state *[2][stripWords][Lanes]uint64, texts *[Lanes]*int32, from, to, words int,
	carries *[2][Lanes]uint64, slots []uint16, masks *vector)

// laneSweep is the memory of a sweep over lanes.
type laneSweep struct {
	state   [2][stripWords][Lanes]uint64
	texts   [Lanes]*int32
	carries [][2][Lanes]uint64
}

// Levenshteins is Levenshtein for several texts, and quicker where the processor has vectors.
func (p *Pattern) Levenshteins(texts *[Lanes][]int32) (distances [Lanes]int) {
	loop, _ := vectorLoops()
	up, down, ok := p.sweepLanes(texts, loop)
	for i, t := range texts {
		if distances[i] = len(t) + up[i] - down[i]; !ok {
			distances[i] = p.Levenshtein(t)
		}
	}
	return distances
}

// LCSs is LCS for several texts, and quicker where the processor has vectors.
func (p *Pattern) LCSs(texts *[Lanes][]int32) (distances [Lanes]int) {
	_, loop := vectorLoops()
	flat, _, ok := p.sweepLanes(texts, loop)
	for i, t := range texts {
		if distances[i] = max(p.length, len(t)) - (p.length - flat[i]); !ok {
			distances[i] = p.LCS(t)
		}
	}
	return distances
}

// sweepLanes returns how many bits each text's last column has in the two vectors of the state. It
// declines if the texts are so unequal that most lanes would idle, or their carries too large.
func (p *Pattern) sweepLanes(texts *[Lanes][]int32, loop laneLoop) (up, down [Lanes]int, ok bool) {
	const mostColumns = 1 << 20
	order, total := [Lanes]int{}, 0
	for i, t := range texts {
		order[i], total = i, total+len(t)
	}
	slices.SortFunc(order[:], func(a, b int) int { return len(texts[a]) - len(texts[b]) })
	longest := texts[order[Lanes-1]]
	if loop == nil || len(longest) > mostColumns || 4*total <= 5*len(longest) {
		return up, down, false
	}

	l := &p.lanes
	l.carries = scratch.Zeroed(l.carries, len(longest))
	for _, s := range p.strips {
		m := p.open(s)
		for w := range stripWords {
			l.state[0][w], l.state[1][w] = firstColumn, vector{}
		}
		column := 0
		for k, lane := range order {
			if end := len(texts[lane]); end > column {
				for j, i := range order {
					if l.texts[i] = &longest[0]; j >= k { // a finished lane reads any text that goes on
						l.texts[i] = &texts[i][0]
					}
				}
				loop(&l.state, &l.texts, column, end, s.words(), &l.carries[column], m.slots, &m.masks[0])
				column = end
			}
			var last [2]vector
			for w := range stripWords {
				last[0][w], last[1][w] = l.state[0][w][lane], l.state[1][w][lane]
			}
			up[lane] += s.count(&last[0])
			down[lane] += s.count(&last[1])
		}
		p.close(s)
	}
	return up, down, true
}
