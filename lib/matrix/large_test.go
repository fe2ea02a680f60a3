package matrix

import (
	"context"
	"fmt"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"wad/lib/distance"
	"wad/lib/internal/oracle"
	"wad/lib/internal/panel"
	"wad/lib/internal/symbols"
)

// These are the paths that only large sets take.

func TestStreamedPairs(t *testing.T) {
	strs := oracle.Families(rand.New(rand.NewPCG(17, 18)), "ACGT", panel.MaxColumns+90, 40)
	for _, set := range [][]string{strs, slices.Compact(slices.Sorted(slices.Values(strs)))} {
		for _, o := range []distance.Options{{}, {Counts: distance.Sqrt, BothStrands: true}, {Metric: distance.LCS}} {
			x := index(t, set, o, 3)
			for upper, kept := range map[bool][][]float64{false: collect(t, x.Square), true: collect(t, x.Triangle)} {
				sameCells(t, fmt.Sprintf("%+v", o), collect(t, func(ctx context.Context, emit func(int, [][]float64) error) error {
					return x.streamPairs(ctx, upper, emit)
				}), kept)
			}
		}
	}
}

// checkSomeRows holds a few rows of Square or Triangle to the pair engine.
func checkSomeRows(t *testing.T, x *Index, strs []string, upper bool) {
	t.Helper()
	method, emitted := x.Square, 0
	if upper {
		method = x.Triangle
	}
	err := method(t.Context(), func(first int, rows [][]float64) error {
		for i, got := range rows {
			if r := first + i; r%(len(strs)/5+1) == 0 {
				columns := strs
				if upper {
					columns = strs[r+1:]
				}
				sameCells(t, fmt.Sprint("row ", r), [][]float64{got}, pairwise(t, strs[r:r+1], columns, x.options))
			}
		}
		emitted += len(rows)
		return nil
	})
	if err != nil || emitted != len(strs) {
		t.Fatalf("%d of %d rows: %v", emitted, len(strs), err)
	}
}

func TestSquareTooLargeToKeep(t *testing.T) {
	if testing.Short() {
		t.Skip("skipped: it has 130 million cells")
	}
	strs := oracle.AllStrings("abcdefghijklmnopqrstuvw", 3)[:11_600]
	if triangleFits(len(strs)) {
		t.Fatal("the triangle would be kept")
	}
	checkSomeRows(t, index(t, strs, distance.Options{}, 2), strs, false)
}

func TestScatteredLociAreSorted(t *testing.T) {
	rng := rand.New(rand.NewPCG(19, 20))
	loci := oracle.Families(rng, "ACGT", 30, 30)
	strs := make([]string, 13*panel.MaxColumns)
	for i := range strs {
		strs[i] = loci[i%len(loci)] + "GATTACAGATC" + oracle.Random(rng, "ACGT", 6)
	}
	x := index(t, strs, distance.Options{}, 2)
	if e, _ := x.engine.(*panelEngine); e.window() <= panel.MaxColumns {
		t.Fatal("the columns stay in their order")
	}
	checkSomeRows(t, x, strs, true)
}

func TestFewLongStringsNeedNoPanels(t *testing.T) {
	rng := rand.New(rand.NewPCG(21, 22))
	long := oracle.Random(rng, "ACGT", panel.MaxBytes+10)
	strs := []string{long, long[5:] + "A"}
	x := index(t, strs, distance.Options{}, 2)
	checkSomeRows(t, x, strs, true)
	if e, _ := x.engine.(*panelEngine); e.workers.created > 0 {
		t.Error("panels were built")
	}
}

func TestNearestAmongManyCopies(t *testing.T) {
	strs := append(slices.Repeat([]string{strings.Repeat("GATTACA", 20)}, 200_000), "GATTACA")
	emit, done := expect(t, "copies", 0, 1, len(strs), func(r int) []Neighbor {
		if r == len(strs)-1 {
			return []Neighbor{{0, pairwise(t, strs[r:], strs[:1], distance.Options{})[0][0]}}
		}
		return []Neighbor{{Record: max(1-r, 0)}}
	})
	done(index(t, strs, distance.Options{}, 2).Neighbors(t.Context(), Nearest(1), emit))
}

func TestLongReadsFromBothStrands(t *testing.T) {
	rng := rand.New(rand.NewPCG(23, 24))
	genes := []string{oracle.Random(rng, "AACGT", 600), oracle.Random(rng, "ACGGT", 500)}
	strs := make([]string, 30)
	for i := range strs {
		if strs[i] = oracle.Mutate(rng, genes[i%2], "ACGT", 2*i); i%3 == 0 {
			strs[i] = string(symbols.ReverseComplement(nil, []byte(strs[i]), false))
		}
	}
	for _, counts := range []distance.Counts{distance.Raw, distance.Sqrt} {
		checkSameBits(t, strs, genes, distance.Options{Counts: counts, BothStrands: true})
	}
	var votes strandVotes
	for i, s := range votes.orient(toBytes(strs), false) {
		first := votes.against([]byte(genes[i%2]))
		if same := string(s) == strs[i]; same == (i%3 == 0) != first {
			t.Errorf("read %d is not turned like the others of its gene", i)
		}
	}
}

// So many letters allow far more n-grams than the set has, so the vocabulary holds only those of
// the strands that the columns were turned to.
func TestBallsOnBothStrands(t *testing.T) {
	rng := rand.New(rand.NewPCG(25, 26))
	loci := oracle.Families(rng, "AAAACCGGTRYKMBDHV", 40, 30)
	strs := make([]string, fewestForBalls+100)
	for i := range strs {
		if strs[i] = loci[i%len(loci)] + oracle.Random(rng, "AACGT", 8); i%3 == 0 {
			strs[i] = string(symbols.ReverseComplement(nil, []byte(strs[i]), false))
		}
	}
	o := distance.Options{BothStrands: true}
	x, queries := index(t, strs, o, 2), strs[:40]
	rectangle := pairwise(t, queries, strs, o)
	emit, done := expect(t, "nearest", 0, 1, len(queries), func(i int) []Neighbor {
		return implied(rectangle[i], Nearest(30), func(int) bool { return true })
	})
	if done(x.NeighborsOf(t.Context(), toBytes(queries), Nearest(30), emit)); x.balls == nil {
		t.Error("the search did not use the balls")
	}
}
