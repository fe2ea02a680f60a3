package extract

import (
	"wad/cmd/internal/formats/seqio"
	"wad/cmd/internal/input/samples"
	"wad/internal/parallel"
)

// A record is a read as it came in. Its bytes may be changed, and are valid until the next one.
type record struct {
	read
	id   []byte
	file int
	// shares is nil unless the reads are counted by sample.
	shares []samples.Share
}

// A batch is consecutive records.
type batch struct {
	records []record
	bytes   []byte
	shares  []samples.Share
}

// records are parsed on a goroutine of their own, since that is about half of the work.
type records struct {
	*parallel.Ahead[batch]
	left []record // of the present batch
}

// startReading takes over reader, and closes it. It also takes over names, which may be nil, until the reads
// have ended. Call Stop at the end.
func startReading(reader *seqio.Reader, names *samples.Set) *records {
	const batches = 4
	fill := func(b *batch) error { return b.fill(reader, names) }
	return &records{Ahead: parallel.NewAhead(batches, fill, func() { _ = reader.Close() })}
}

// next returns the next record, or io.EOF.
func (r *records) next() (*record, error) {
	for len(r.left) == 0 {
		b, err := r.Next()
		if err != nil {
			return nil, err
		}
		r.left = b.records
	}
	first := &r.left[0]
	r.left = r.left[1:]
	return first, nil
}

func (b *batch) fill(reader *seqio.Reader, names *samples.Set) error {
	const enough = 256 << 10 // bytes
	b.records, b.bytes, b.shares = b.records[:0], b.bytes[:0], b.shares[:0]
	for len(b.bytes) < enough {
		r, err := reader.Read()
		if err != nil {
			return err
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
	return nil
}

func (b *batch) keep(p []byte) []byte {
	b.bytes = append(b.bytes, p...)
	return b.bytes[len(b.bytes)-len(p):]
}
