package main

import (
	"cmp"
	"context"

	"wad/cmd/internal/formats/matrixio"
	"wad/cmd/internal/formats/seqio"
	"wad/cmd/internal/input/seqstore"
	"wad/lib/matrix"
)

// writeRectangle writes every distance from the input to the references.
func (j *job) writeRectangle(ctx context.Context) error {
	stream := j.queries(func(seqio.Record) bool { return true })
	var writer matrixio.Dense
	rows := 0 // if they are known
	if j.Format == "npy" {
		const heldInMemory = 64 << 20
		store := seqstore.New(heldInMemory)
		defer store.Close()
		var err error
		if stream, rows, err = seqio.Spool(stream, store); err != nil {
			return err
		}
		writer = matrixio.NewNpy(j.out, rows, len(j.ids))
	} else {
		writer = matrixio.NewSquare(j.out, j.ids, j.style())
	}

	bar := j.Progress("queries", int64(rows))
	defer bar.Stop()
	err := stream(func(batch seqio.Batch) error {
		return j.index.Against(ctx, batch.Seqs, func(first int, rows [][]float64) error {
			bar.Add(int64(len(rows)))
			return writer.Write(batch.IDs[first:], rows)
		})
	})
	return cmp.Or(writer.Flush(), err)
}

// listQueries lists the chosen references of each record of the input.
func (j *job) listQueries(ctx context.Context) error {
	digest, records := matrixio.NewDigest(j.ids, j.seqs), 0
	stream := j.queries(func(record seqio.Record) bool {
		digest.Add(record.ID, record.Seq)
		records++
		return j.inShard(records - 1)
	})

	bar := j.Progress("queries", 0)
	defer bar.Stop()
	search, writer := j.search(), j.newPairs()
	err := stream(func(batch seqio.Batch) error {
		return j.index.NeighborsOf(ctx, batch.Seqs, search, func(groups []matrix.Group) error {
			bar.Add(int64(len(groups)))
			return writer.Write(batch.IDs, groups)
		})
	})
	if err := cmp.Or(writer.Flush(), err); err != nil {
		return err
	}
	writer.End(records, digest)
	return nil
}

// queries streams the input, and inspects its first batch.
func (j *job) queries(keep func(seqio.Record) bool) seqio.Stream {
	stream, inspected := seqio.Batches(seqio.NewReader(j.Files, j.Input.Flags, j.Warn), keep), false
	return func(use func(seqio.Batch) error) error {
		return stream(func(batch seqio.Batch) error {
			if !inspected {
				inspected = true
				j.inspect(batch)
			}
			return use(batch)
		})
	}
}
