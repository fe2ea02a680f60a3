package ngram

import (
	"math"

	"wad/internal/scratch"
	"wad/lib/internal/angle"
	"wad/lib/internal/symbols"
)

// Short strings get their first window without a suffix array. A table with a slot for every
// possible k-gram counts level k, with k chosen so that there are a few slots a symbol. A smaller one
// counts level k − 1, and summing its neighbouring slots gives the levels below. Above k, only
// suffixes that share a slot can share an n-gram, and those go into a tree (tree.go). The time is
// linear, since a pair with crowded slots is left to the suffix array.

const (
	// maxShort is the longest joined text whose positions, slots and counts fit 16 bits.
	maxShort = math.MaxUint16
	// maxCrowd is how many others a suffix may share its slot with, on average. In a long repeat
	// there are more, and passing their forks costs more than sorting.
	maxCrowd = 64
)

// tally counts suffixes: those of the first string in its low half, of the second in its high one.
type tally uint32

func (c tally) split() (s, t uint64) { return uint64(uint16(c)), uint64(c >> 16) }

// latecomer is a suffix that is not the first of its slot.
type latecomer struct{ suffix, slot uint16 }

// table counts the k-grams of a pair.
type table struct {
	slots      []tally
	shorter    []tally // the slots of level k − 1
	crowded    []tally // the counts of level k that are above 1, and some zeros
	paths      []path  // by slot: its first suffix
	latecomers []latecomer
}

// fillShort is fill for the first size levels of a short pair. It reports false if the pair does not suit.
func (c *Counter) fillShort(size int) bool {
	if len(c.suffixes) > maxShort || !c.narrow() {
		return false
	}
	base := max(c.alphabet.Size(), 2)
	k, slots := 1, base
	for k < size && slots*base <= min(8*len(c.bytes), maxShort+1) {
		k, slots = k+1, slots*base
	}
	tb := &c.table
	tb.slots, tb.paths = scratch.Zeroed(tb.slots, slots), scratch.Zeroed(tb.paths, slots)
	tb.shorter = scratch.Zeroed(tb.shorter, slots/base)
	tb.latecomers = scratch.Sized(tb.latecomers, len(c.bytes))[:0]
	for i, side := range c.sides {
		if count := min(side.counted(), side.length-k+1); count > 0 {
			tb.deal(c.bytes[:side.start+count+k-1], side.start, k, base, 1<<(16*i))
		}
	}
	if tb.gather() > maxCrowd*len(c.bytes) {
		return false
	}
	c.tree.grow(tb, c.bytes[:len(c.bytes)+symbols.Padding], k, size, c.sides[1].start)

	steps := scratch.Zeroed(c.window, size+1)
	for i := range c.tree.forks[1:] {
		f := &c.tree.forks[i+1]
		s, t := f.reached.split()
		c.add(&steps[f.from], &steps[f.key>>8], s, t)
	}
	c.countSlots(steps, k, base)
	c.integrate(steps, 1)
	return true
}

// slotOf reads a gram as a number, with a digit for each symbol.
func slotOf(gram []uint8, base int) (slot int) {
	for _, symbol := range gram {
		slot = slot*base + int(symbol) - 1
	}
	return slot
}

// deal counts the k-grams of text[start:] in their slots. Whether a slot is taken is a toss-up, so
// nothing here branches on it, and the work is in two loops so that each fits the registers.
func (tb *table) deal(text []uint8, start, k, base int, one tally) {
	n, entering := len(tb.latecomers), text[start+k-1:]
	all, leaving := tb.latecomers[n:n+len(entering)], text[start:][:len(entering)]
	slot, shorter := slotOf(text[start:][:k-1], base), tb.shorter
	for i, symbol := range entering {
		shorter[slot] += one
		slot = slot*base + int(symbol) - 1
		all[i] = latecomer{uint16(start + i), uint16(slot)}
		slot -= (int(leaving[i]) - 1) * len(shorter)
	}
	slots, paths, late := tb.slots, tb.paths[:len(tb.slots)], 0
	for _, l := range all {
		taken := int(-uint64(slots[l.slot]) >> 63)
		slots[l.slot] += one
		paths[l.slot].suffix |= l.suffix & uint16(taken-1)
		all[late] = l
		late += taken
	}
	tb.latecomers = tb.latecomers[:n+late]
}

// gather moves the counts of the slots with latecomers to crowded, and returns the sum of their squares.
func (tb *table) gather() (squares int) {
	tb.crowded = scratch.Sized(tb.crowded, len(tb.latecomers))
	slots, crowded := tb.slots, tb.crowded[:len(tb.latecomers)]
	for i, l := range tb.latecomers {
		s, t := slots[l.slot].split()
		crowded[i], slots[l.slot] = slots[l.slot], 0
		squares += int((s + t) * (s + t))
	}
	return squares
}

// countSlots adds the levels from k down to 1.
func (c *Counter) countSlots(steps []Level, k, base int) {
	c.addLevel(&steps[k-1], &steps[k], c.table.crowded)
	slots := c.table.shorter
	for n := k - 1; n > 0; n-- {
		// A string's last gram starts no longer one, so it is still missing.
		for i, side := range c.sides {
			if last := side.length - n; 0 <= last && last < side.counted() {
				slots[slotOf(c.bytes[side.start+last:][:n], base)] += 1 << (16 * i)
			}
		}
		c.addLevel(&steps[n-1], &steps[n], slots)
		for shorter := range len(slots) / base {
			var sum tally
			for _, count := range slots[shorter*base:][:base] {
				sum += count
			}
			slots[shorter] = sum
		}
		slots = slots[:len(slots)/base]
	}
}

// addLevel is add for all the grams of a level, with the sums kept in registers.
func (c *Counter) addLevel(from, to *Level, grams []tally) {
	var a1, a2, b uint64
	var root angle.Root
	if c.sqrt {
		for _, count := range grams {
			s, t := count.split()
			b, root = b+s*t, root.Plus(RootOf(s*t))
		}
	} else {
		for _, count := range grams {
			s, t := count.split()
			a1, a2, b = a1+s*s-s, a2+t*t-t, b+s*t
		}
	}
	from.A1, from.A2, from.B, from.Root = from.A1+a1, from.A2+a2, from.B+b, from.Root.Plus(root)
	to.A1, to.A2, to.B, to.Root = to.A1-a1, to.A2-a2, to.B-b, to.Root.Minus(root)
}
