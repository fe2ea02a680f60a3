// Package kmerjs computes the Jensen–Shannon distance between the k-mer distributions of strings.
//
// K-mers get exact names by doubling (Karp, Miller and Rosenberg, 1972): a substring is named by
// the names of two shorter ones that cover it, so ⌈log₂ k⌉ rounds lead from symbols to k-mers.
// A profile of n symbols takes O(n log k + n log n) time, and a distance is one merge of two.
package kmerjs

import "slices"

// unseen names a substring that the table does not hold.
const unseen = -1

// A Profile is the k-mer counts of a string. It is valid until its table is reset, and comparable
// only with profiles from that table. The zero value has no k-mers.
type Profile struct {
	kmers []kmer // by name
	total uint64 // unseen k-mers too
}

type kmer struct{ name, count int32 }

// A round names substrings that are shift symbols longer than those of the round before.
type round struct {
	shift int
	names map[uint64]int32
	peak  int // the most names that the map has held
}

// A Table names the k-mers of the strings added to it. Symbols are codes of at least zero.
type Table struct {
	k       int
	rounds  []round
	scratch []int32
	arena   []kmer // profiles are cut from its spare capacity
}

// NewTable returns an empty table for k-mers of k ≥ 1 symbols.
func NewTable(k int) *Table {
	t := &Table{k: k}
	for length := 1; length < k; {
		shift := min(length, k-length)
		t.rounds = append(t.rounds, round{shift: shift, names: map[uint64]int32{}})
		length += shift
	}
	return t
}

// Add returns the profile of s and remembers its k-mers. No other call may run beside it.
func (t *Table) Add(s []int32) Profile {
	t.scratch = append(t.scratch[:0], s...)
	names := t.sortedNames(t.scratch, true)
	if n := countDistinct(names); n > cap(t.arena)-len(t.arena) {
		t.arena = make([]kmer, 0, max(n, 2*cap(t.arena)))
	}
	start := len(t.arena)
	t.arena = appendCounts(t.arena, names)
	return Profile{kmers: t.arena[start:], total: uint64(len(names))}
}

// Lookup returns a profile of s to compare with those that Add has returned so far. It leaves
// the table as it is, so several may run at once.
func (t *Table) Lookup(s []int32) Profile {
	names := t.sortedNames(slices.Clone(s), false)
	firstSeen, _ := slices.BinarySearch(names, unseen+1)
	seen := names[firstSeen:]
	return Profile{kmers: appendCounts(make([]kmer, 0, countDistinct(seen)), seen), total: uint64(len(names))}
}

// Reset empties the table and keeps its memory for the next strings.
func (t *Table) Reset() {
	t.arena = t.arena[:0]
	for i := range t.rounds {
		r := &t.rounds[i]
		// Clearing a map costs its capacity, so one long string would tax all the short ones after it.
		if r.peak = max(r.peak, len(r.names)); r.peak > 64*len(r.names)+4096 {
			r.names, r.peak = map[uint64]int32{}, 0
		}
		clear(r.names)
	}
}

// sortedNames overwrites s with the names of its k-mers. New substrings are named if add is set.
func (t *Table) sortedNames(s []int32, add bool) []int32 {
	if len(s) < t.k {
		return nil
	}
	for _, r := range t.rounds {
		for i, right := range s[r.shift:] {
			key := uint64(uint32(s[i]))<<32 | uint64(uint32(right))
			name, known := r.names[key]
			switch {
			case known:
			case add:
				name = int32(len(r.names))
				r.names[key] = name
			default:
				name = unseen
			}
			s[i] = name
		}
		s = s[:len(s)-r.shift]
	}
	slices.Sort(s)
	return s
}

func countDistinct(sorted []int32) int {
	n := 0
	for i, name := range sorted {
		if i == 0 || name != sorted[i-1] {
			n++
		}
	}
	return n
}

func appendCounts(kmers []kmer, sorted []int32) []kmer {
	for i, name := range sorted {
		if i == 0 || name != sorted[i-1] {
			kmers = append(kmers, kmer{name: name})
		}
		kmers[len(kmers)-1].count++
	}
	return kmers
}
