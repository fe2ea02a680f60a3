package seqio

import (
	"bytes"
	"errors"
	"io"

	"wad/internal/parallel"
)

// Batch is consecutive queries.
type Batch struct {
	IDs  []string
	Seqs [][]byte
}

// Stream calls use for each batch in order, and stops at the first error.
type Stream func(use func(Batch) error) error

// recordReader yields records that are valid until the next Read, and then io.EOF.
type recordReader interface {
	Read() (Record, error)
	Close() error
}

// Batches returns a stream of the records that keep accepts. It reads a batch ahead, on another
// goroutine, and closes records. The records before a bad one are still delivered.
func Batches(records recordReader, keep func(Record) bool) Stream {
	return func(use func(Batch) error) error {
		ahead := parallel.NewAhead(2, func(batch *Batch) (err error) {
			*batch, err = readBatch(records, keep)
			return err
		}, func() { _ = records.Close() })
		defer ahead.Stop()
		for {
			batch, err := ahead.Next()
			if errors.Is(err, io.EOF) {
				return nil
			}
			if err == nil && len(batch.IDs) > 0 {
				err = use(*batch)
			}
			if err != nil {
				return err
			}
		}
	}
}

func readBatch(records recordReader, keep func(Record) bool) (Batch, error) {
	const maxQueries, maxBytes = 4096, 32 << 20
	var batch Batch
	for size := 0; len(batch.IDs) < maxQueries && size < maxBytes; {
		record, err := records.Read()
		if err != nil {
			return batch, err
		}
		if keep(record) {
			batch.IDs = append(batch.IDs, string(record.ID))
			batch.Seqs = append(batch.Seqs, bytes.Clone(record.Seq))
			size += len(record.ID) + len(record.Seq)
		}
	}
	return batch, nil
}
