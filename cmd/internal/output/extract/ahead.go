package extract

import (
	"wad/cmd/internal/formats/seqio"
	"wad/cmd/internal/input/samples"
)

// A record is a read as it came in. Its bytes may be changed, and are valid until the next one.
type record struct {
	read
	id   []byte
	file int
	// shares is nil unless the reads are counted by sample.
	shares []samples.Share
}

// A batch is consecutive records, and the error that followed them, if any.
type batch struct {
	records []record
	bytes   []byte
	shares  []samples.Share
	err     error
}

// readAhead parses the reads on a goroutine of its own, which is about half of the work.
type readAhead struct {
	full, empty chan *batch
	current     *batch
	place       int // in current
}

// startReading takes over reader, and closes it. It also takes over names, which may be nil, until the reads
// have ended. Call stop at the end.
func startReading(reader *seqio.Reader, names *samples.Set) *readAhead {
	const batches = 4
	a := &readAhead{full: make(chan *batch, batches), empty: make(chan *batch, batches), current: &batch{}}
	for range batches - 1 {
		a.empty <- &batch{}
	}
	go func() {
		defer func() { _ = reader.Close() }()
		for b := range a.empty {
			err := b.fill(reader, names)
			if a.full <- b; err != nil {
				return
			}
		}
	}()
	return a
}

func (a *readAhead) stop() { close(a.empty) }

// next returns the next record, or io.EOF.
func (a *readAhead) next() (*record, error) {
	for a.place == len(a.current.records) {
		if a.current.err != nil {
			return nil, a.current.err
		}
		a.empty <- a.current
		a.current, a.place = <-a.full, 0
	}
	a.place++
	return &a.current.records[a.place-1], nil
}

func (b *batch) fill(reader *seqio.Reader, names *samples.Set) error {
	const enough = 256 << 10 // bytes
	b.records, b.bytes, b.shares = b.records[:0], b.bytes[:0], b.shares[:0]
	for len(b.bytes) < enough {
		var r seqio.Record
		if r, b.err = reader.Read(); b.err != nil {
			break
		}
		// The letters stay as they were written, unless cleaning changed their number, as --ungap does.
		letters := r.Raw
		if r.Qual == nil && len(r.Seq) != len(r.Raw) {
			letters = r.Seq
		}
		kept := record{id: b.keep(r.ID), read: read{header: b.keep(r.Header), seq: b.keep(letters)}, file: r.File}
		if r.Qual != nil {
			kept.qual = b.keep(r.Qual)
		}
		if names != nil {
			shares, _ := names.Of(&r) // a bad size is met again, with its row
			b.shares = append(b.shares, shares...)
			kept.shares = b.shares[len(b.shares)-len(shares):]
		}
		b.records = append(b.records, kept)
	}
	return b.err
}

func (b *batch) keep(p []byte) []byte {
	b.bytes = append(b.bytes, p...)
	return b.bytes[len(b.bytes)-len(p):]
}
