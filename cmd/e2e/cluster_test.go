package e2e_test

import (
	"fmt"
	"math/rand/v2"
	"strconv"
	"strings"
	"testing"
)

// Short strings over two letters give ties, copies, empty strings and disputed border points.
func TestListsClusterAsTheMatrixDoes(t *testing.T) {
	clustersAndRoles := func(table string) (kept string) {
		for row := range strings.Lines(table) {
			kept += row[:strings.LastIndexByte(row, '\t')] + "\n"
		}
		return kept
	}
	for seed, c := range []struct{ metric, maxDist, eps string }{
		{"wad", "0.4", "0.3"}, {"wad", "0.25", "0.25"}, {"levenshtein", "1", "1"}, {"kmer-angle", "0.8", "0"},
	} {
		rng := rand.New(rand.NewPCG(uint64(seed), 0))
		var reads string
		for i := range 120 {
			bits := strconv.FormatUint(1<<rng.IntN(11)|rng.Uint64N(1<<rng.IntN(11)), 2)[1:]
			reads += fmt.Sprintf(">r%d;size=%d\n%s\n", i, 1+rng.IntN(2), strings.NewReplacer("0", "A", "1", "C").Replace(bits))
		}
		square := succeed(t, reads, "wad-matrix", "-m", c.metric)
		list := func(flags ...string) string {
			return succeed(t, reads, "wad-matrix", append(flags, "-m", c.metric, "--max-dist", c.maxDist)...)
		}
		lists := []string{list(), list("--dedup", "--shard=2/3") + list("--dedup", "--shard=3/3") + list("--dedup", "--shard=1/3")}
		for _, flags := range [][]string{{"--min-samples=2"}, {"--min-samples=6"}, {"--min-samples=9", "--sizes"}} {
			flags = append(flags, "--eps", c.eps)
			want := clustersAndRoles(succeed(t, square, "wad-cluster", flags...))
			for _, text := range lists {
				if got := clustersAndRoles(succeed(t, text, "wad-cluster", flags...)); got != want {
					t.Fatalf("%+v %v: got\n%s\nwant\n%s", c, flags, got, want)
				}
			}
		}
		if plain, dedup := succeed(t, lists[0], "wad-cluster"), succeed(t, lists[1], "wad-cluster"); plain != dedup {
			t.Errorf("%+v: --dedup changes what is tuned:\n%s\n%s", c, plain, dedup)
		}
	}
}
