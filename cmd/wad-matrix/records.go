package main

import (
	"cmp"
	"context"
	"slices"

	"wad/cmd/internal/formats/matrixio"
	"wad/lib/matrix"
)

// writeMatrix writes every distance between the records.
func (j *job) writeMatrix(ctx context.Context) error {
	n := len(j.ids)
	compute := j.index.Square
	var writer matrixio.Dense
	switch j.Format {
	case "npy":
		compute, writer = j.index.Triangle, matrixio.NewCondensedNpy(j.out, n)
	case "phylip":
		writer = matrixio.NewPhylip(j.out, j.ids, j.style(), j.Warn)
	default:
		writer = matrixio.NewSquare(j.out, j.ids, j.style())
	}

	if j.lean {
		compute = j.rowByRow
	}

	cells := n * n
	if j.Format == "npy" {
		cells = n * (n - 1) / 2
	}
	bar := j.Progress("pairs", int64(cells))
	defer bar.Stop()
	err := compute(ctx, func(first int, rows [][]float64) error {
		for _, row := range rows {
			bar.Add(int64(len(row)))
		}
		return writer.Write(j.ids[first:], rows)
	})
	return cmp.Or(writer.Flush(), err)
}

// rowByRow gives the rows that Square and Triangle do, but computes each pair twice and keeps none.
func (j *job) rowByRow(ctx context.Context, emit func(first int, rows [][]float64) error) error {
	return j.index.Against(ctx, j.seqs, func(first int, rows [][]float64) error {
		if j.Format == "npy" {
			rows = slices.Clone(rows)
			for k := range rows {
				rows[k] = rows[k][first+k+1:]
			}
		}
		return emit(first, rows)
	})
}

// listRecords lists the chosen pairs of records.
func (j *job) listRecords(ctx context.Context) error {
	search := j.search()
	search.Shard, search.Shards = max(j.Shard.I-1, 0), j.Shard.N

	// Progress counts the pairs decided, listed or not.
	candidates := func(record int) int64 {
		if j.Nearest > 0 {
			return int64(len(j.ids) - 1)
		}
		return int64(len(j.ids) - 1 - record)
	}
	var total int64
	for record := range j.ids {
		if j.inShard(record) {
			total += candidates(record)
		}
	}
	bar := j.Progress("pairs", total)
	defer bar.Stop()

	writer := j.newPairs()
	err := j.index.Neighbors(ctx, search, func(groups []matrix.Group) error {
		for _, group := range groups {
			bar.Add(candidates(group.Record))
		}
		return writer.Write(j.ids, groups)
	})
	if err := cmp.Or(writer.Flush(), err); err != nil {
		return err
	}
	writer.End(len(j.ids), matrixio.NewDigest(j.ids, j.seqs))
	return nil
}
