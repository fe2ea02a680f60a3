package matrix

import (
	"bytes"
	"hash/maphash"
)

// catalog sorts records into kinds, the distinct strings, numbered in order of first appearance.
type catalog struct {
	distinct [][]byte
	kind     []int32 // by record
	first    []int32 // by kind: its first record
	next     []int32 // by record: the next of its kind, or −1
}

func newCatalog(seqs [][]byte) catalog {
	c := catalog{kind: make([]int32, len(seqs)), next: make([]int32, len(seqs))}
	// Keying by a hash spares a copy of every string; a collision moves on to the next key.
	seed, byHash := maphash.MakeSeed(), map[uint64]int32{}
	var last []int32
	for r, s := range seqs {
		key := maphash.Bytes(seed, s)
		kind, seen := byHash[key]
		for seen && !bytes.Equal(c.distinct[kind], s) {
			key++
			kind, seen = byHash[key]
		}
		if !seen {
			kind = int32(len(c.distinct))
			byHash[key] = kind
			c.distinct, c.first, last = append(c.distinct, s), append(c.first, int32(r)), append(last, int32(r))
		}
		c.next[last[kind]], last[kind] = int32(r), int32(r)
		c.kind[r], c.next[r] = kind, -1
	}
	return c
}

func (c *catalog) seq(record int) []byte { return c.distinct[c.kind[record]] }

// original returns the first record with the same string.
func (c *catalog) original(record int) int { return int(c.first[c.kind[record]]) }
