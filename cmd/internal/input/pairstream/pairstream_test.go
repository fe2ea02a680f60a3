package pairstream

import (
	"bufio"
	"io"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"wad/cmd/internal/cli"
	"wad/internal/parallel"
	"wad/lib/distance"
)

func TestNoAllocationForEachPair(t *testing.T) {
	const pairs = 20_000
	path := filepath.Join(t.TempDir(), "pairs.fa")
	if err := os.WriteFile(path, []byte(strings.Repeat(">a\nACGTACGGT\n>b\nACGTTACGT\n", pairs)), 0o666); err != nil {
		t.Fatal(err)
	}
	common := &cli.Flags{Threads: 1, Digits: 8, Quiet: true}
	allocations := testing.AllocsPerRun(1, func() {
		input, err := (&Flags{Inputs: []string{path}}).open(common.Warn)
		if err != nil {
			t.Fatal(err)
		}
		defer func() { _ = input.Close() }()
		count, err := stream(input, bufio.NewWriter(io.Discard), common, Job{Rows: func(comparer *distance.Comparer, pair *Pair, piece *parallel.Piece) error {
			d, err := comparer.Distance(pair.A.Seq, pair.B.Seq)
			piece.Text = common.Digits.Append(pair.AppendIDs(piece.Text), d)
			return err
		}})
		if count != pairs || err != nil {
			t.Fatalf("%d pairs, %v", count, err)
		}
	})
	if allocations > pairs/20 {
		t.Errorf("%v allocations for %d pairs", allocations, pairs)
	}
}
