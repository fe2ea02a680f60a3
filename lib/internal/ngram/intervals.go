package ngram

import "wad/internal/scratch"

// node is an LCP interval that is still open: its depth within the window, and how many suffixes
// of each string came before it.
type node struct{ depth, s, t int32 }

// fill works out size levels from first on. Clamping the LCPs to that window merges the nodes
// outside it, which bounds the stack as well.
func (c *Counter) fill(first, size int) {
	// These are the differences from one level to the next.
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
			c.add(&steps[max(stack[top].depth, depth)], &steps[closed.depth], uint64(s-closed.s), uint64(t-closed.t))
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
	c.stack = stack
	c.integrate(steps, first)
}
