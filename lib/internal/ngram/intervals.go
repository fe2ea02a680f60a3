package ngram

import (
	"wad/internal/scratch"
	"wad/lib/internal/angle"
)

// node is an LCP interval that is still open: its depth within the window, and how many suffixes
// of each string came before it.
type node struct{ depth, s, t int32 }

// fill works out size levels from first on. Clamping the LCPs to that window merges the nodes
// outside it, which bounds the stack as well.
func (c *Counter) fill(first, size int) {
	// Until the last loop, these are the differences from one level to the next.
	steps := scratch.Zeroed(c.window, size+1)
	stack := scratch.Sized(c.stack, size+1)
	stack[0] = node{}
	top := 0
	var s, t, lastS, lastT int32
	for i := 0; i <= len(c.suffixes); i++ {
		var entry int32 // the extra, last one closes every interval
		if i < len(c.suffixes) {
			entry = c.suffixes[i]
		}
		depth := int32(min(max(int(uint32(entry)>>2)-first+1, 0), size))
		open := node{depth, lastS, lastT}
		for stack[top].depth > depth {
			closed := stack[top]
			top--
			from, to := &steps[max(stack[top].depth, depth)], &steps[closed.depth]
			c.add(from, to, uint64(s-closed.s), uint64(t-closed.t))
			open.s, open.t = closed.s, closed.t
		}
		if stack[top].depth < depth {
			top++
			stack[top] = open
		}
		lastS, lastT = s, t
		s += entry & 1
		t += entry >> 1 & 1
	}

	var sum Level
	for i, step := range steps[:size] {
		sum = Level{sum.A1 + step.A1, sum.A2 + step.A2, sum.B + step.B, sum.Root.Plus(step.Root)}
		steps[i] = sum
		steps[i].A1 += c.sides[0].grams(first + i)
		steps[i].A2 += c.sides[1].grams(first + i)
	}
	c.first, c.window, c.stack = first, steps[:size], stack
}

// add counts an n-gram that the strings hold s and t times, at the levels between from and to.
func (c *Counter) add(from, to *Level, s, t uint64) {
	from.B += s * t
	to.B -= s * t
	if c.sqrt {
		root := angle.RootOf(s * t)
		from.Root, to.Root = from.Root.Plus(root), to.Root.Minus(root)
		return
	}
	from.A1 += s*s - s
	to.A1 -= s*s - s
	from.A2 += t*t - t
	to.A2 -= t*t - t
}
