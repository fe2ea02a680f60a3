package twobit

import "math/bits"

// Reach counts at index n the pairs that agree in their first n bases.
type Reach [Longest + 1]int

// counts is a part of a Reach, with level n at index n−1.
type counts [32]uint16

func (r *Reach) add(part *counts) {
	for n, count := range part[:Longest] {
		r[n+1] += int(count)
	}
}

// setFrom takes, at index n, how many agree in just n bases.
func (c *counts) setFrom(ending *counts) {
	var sum uint16
	for n := Longest; n > 0; n-- {
		sum += ending[n]
		c[n-1] = sum
	}
}

// Place is what a table holds. The smaller kind keeps it in the fastest cache, and only that has a twin.
type Place interface{ uint16 | int32 }

// Tally compares each of windows with its partner, which is others[table[bases]] for as many of its first
// bases as the table tells apart. It counts in reach the levels at which they agree. It lists in
// marked, and returns, the places where one is Marked and the other is too or is not empty.
//
// The table's length is a power of two. The windows must be followed by empty ones up to a multiple of
// Slack, and marked needs room for twice Slack more than they are.
func Tally[T Place](reach *Reach, marked []int32, windows, others []Window, table []T) []int32 {
	const most = 4 * 254 // the twin counts in bytes
	found := 0
	for from := 0; from < len(windows); from += most {
		to := min(from+most, (len(windows)+Slack-1)/Slack*Slack)
		var part counts
		found += tally(&part, marked[found:to+Slack], int32(from), windows[from:to], others, table)
		reach.add(&part)
	}
	return marked[:found]
}

// tallyGo numbers the windows from first.
func tallyGo[T Place](reach *counts, marked []int32, first int32, windows, others []Window, table []T) (found int) {
	var ending counts
	for i, w := range windows {
		partner := others[table[int(w)&(len(table)-1)]]
		ending[Common(w, partner)&31]++
		// Which kind a window is cannot be foreseen, so nothing branches on it.
		ends := w.ended() | partner.ended()
		marked[found] = first + int32(i)
		found += int(ends >> 1 &^ ends & 1)
	}
	reach.setFrom(&ending)
	return found
}

// Fours is four sets of up to two windows of each of two strings, filled up with empty ones.
type Fours struct{ A1, A2, B1, B2 [4]Window }

// TallyFours counts what the sets add to the dot product of square-root counts. At each level, that is the root
// of the product of how many windows of each string have a match at all: 1 or 2, which it counts in ones, or √2.
func TallyFours(ones, roots *Reach, fours []Fours) {
	const most = 127 // the twin counts in bytes
	for from := 0; from < len(fours); from += most {
		var parts [2]counts
		tallyFours(&parts, fours[from:min(from+most, len(fours))])
		ones.add(&parts[0])
		roots.add(&parts[1])
	}
}

func tallyFoursGo(parts *[2]counts, fours []Fours) {
	// agree sets the bits of the common bases. Those combine as their numbers would in max and min, without a branch.
	agree := func(a, b Window) uint64 {
		differ := uint64(a^b) | a.ended() | b.ended()
		return (differ - 1) &^ differ
	}
	bases := func(bitsOfBases uint64) int { return bits.TrailingZeros64(^bitsOfBases|1<<63) >> 1 }
	var ones, roots counts
	for i := range fours {
		for k, f := 0, &fours[i]; k < len(f.A1); k++ {
			a1b1, a1b2, a2b1, a2b2 := agree(f.A1[k], f.B1[k]), agree(f.A1[k], f.B2[k]), agree(f.A2[k], f.B1[k]), agree(f.A2[k], f.B2[k])
			bothA, bothB := (a1b1|a1b2)&(a2b1|a2b2), (a1b1|a2b1)&(a1b2|a2b2)
			two, three, four := bases(a1b1|a1b2|a2b1|a2b2), bases(bothA|bothB), bases(bothA&bothB)
			ones[two]++
			ones[three]--
			ones[four] += 2
			roots[three]++
			roots[four]--
		}
	}
	parts[0].setFrom(&ones)
	parts[1].setFrom(&roots)
}

// Above lists in places, and returns, where values are above limit. Neither is negative. Both slices need room
// for Slack more, which it overwrites.
func Above(places, values []int32, limit int32) []int32 {
	padded := values[:(len(values)+Slack-1)/Slack*Slack]
	clear(padded[len(values):])
	return places[:above(places[:len(padded)], padded, limit)]
}

func aboveGo(places, values []int32, limit int32) (found int) {
	for i, value := range values {
		places[found] = int32(i)
		found += int(uint32(limit-value) >> 31)
	}
	return found
}
