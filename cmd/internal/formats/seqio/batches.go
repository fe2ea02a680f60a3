package seqio

import (
	"bytes"
	"errors"
	"io"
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
		batches, abandoned := make(chan Batch), make(chan struct{})
		defer close(abandoned)
		var readErr error
		go func() {
			defer close(batches)
			defer func() { _ = records.Close() }()
			for readErr == nil {
				var batch Batch
				if batch, readErr = readBatch(records, keep); len(batch.IDs) == 0 {
					return
				}
				select {
				case batches <- batch:
				case <-abandoned:
					return
				}
			}
		}()
		for batch := range batches {
			if err := use(batch); err != nil {
				return err
			}
		}
		if errors.Is(readErr, io.EOF) {
			return nil
		}
		return readErr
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
