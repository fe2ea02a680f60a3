package pairstream

import "wad/cmd/internal/formats/seqio"

// batch is enough pairs to be worth handing to a thread.
type batch struct {
	pairs []Pair
	store arena
}

// fill replaces the pairs with the next ones, numbered from first, and returns what stopped it
// early, if anything did.
func (b *batch) fill(pairs reader, first int) error {
	const maxPairs, maxBytes = 1024, 64 << 10
	b.pairs = b.pairs[:0]
	b.store.reset()
	for len(b.pairs) < maxPairs && b.store.size < maxBytes {
		x, y, err := pairs.Read()
		if err != nil {
			return err
		}
		b.pairs = append(b.pairs, Pair{b.store.keep(x), b.store.keep(y), first + len(b.pairs)})
	}
	return nil
}

// arena holds copies of records, without an allocation for each.
type arena struct {
	block []byte
	size  int // bytes kept since reset
}

// keep returns a copy of record that is valid until reset.
func (a *arena) keep(record seqio.Record) seqio.Record {
	need := len(record.ID) + len(record.Seq)
	a.size += need
	if need > cap(a.block)-len(a.block) {
		// Earlier copies stay in the old block, so a long sequence is never moved.
		a.block = make([]byte, 0, max(need, 2*min(cap(a.block), a.size-need)))
	}
	start := len(a.block)
	a.block = append(append(a.block, record.ID...), record.Seq...)
	middle, end := start+len(record.ID), len(a.block)
	return seqio.Record{ID: a.block[start:middle:middle], Seq: a.block[middle:end:end]}
}

// reset makes the memory free for the next batch.
func (a *arena) reset() { a.block, a.size = a.block[:0], 0 }
