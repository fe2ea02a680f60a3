package matrix

import (
	"fmt"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"wad/lib/distance"
	"wad/lib/internal/motifs"
	"wad/lib/internal/oracle"
)

func checkPeriodic(t *testing.T, columns, queries []string, options ...distance.Options) {
	t.Helper()
	for _, o := range options {
		for _, o.Periodic = range []distance.Periodic{distance.PeriodicAll, distance.PeriodicRef} {
			for _, o.Counts = range []distance.Counts{distance.Raw, distance.Sqrt} {
				x, what := index(t, columns, o, 2), fmt.Sprintf("%+v", o)
				sameCells(t, what, against(t, x, queries), pairwise(t, queries, columns, o))
				if o.Periodic == distance.PeriodicAll {
					sameCells(t, "Square, "+what, collect(t, x.Square)[:2], pairwise(t, columns[:2], columns, o))
				}
			}
		}
	}
}

func TestPeriodicShortMotifs(t *testing.T) {
	all := oracle.AllStrings("ab\x00", 5)
	if len(all) <= motifs.MaxMotifs {
		t.Fatal("the motifs fit one set")
	}
	checkPeriodic(t, all, oracle.AllStrings("a\x00c", 3), distance.Options{})
}

func TestPeriodicRepeatsAndNearCopies(t *testing.T) {
	rng := rand.New(rand.NewPCG(4, 4))
	columns := append(oracle.Families(rng, "ACGT", 8, 130), "A", "CAG", "AGCAGC", "CTG")
	queries := slices.Clone(columns)
	for _, length := range []int{motifs.Depth - 1, motifs.Depth, motifs.Depth + 1, 2000} {
		queries = append(queries, strings.Repeat("A", length), strings.Repeat("CAG", length)[:length])
	}
	checkPeriodic(t, columns, queries, distance.Options{}, distance.Options{Rho: 0.95}, distance.Options{Rho: 1e-200},
		distance.Options{MaxN: 3}, distance.Options{MaxN: motifs.Depth}, distance.Options{BothStrands: true},
		distance.Options{Weights: []float64{0, 0, 1, 0, 2}}, distance.Options{Weights: append(make([]float64, 100), 1)})
}

func TestPeriodicSymbolsOfSeveralBytes(t *testing.T) {
	queries := []string{"abab", "éèéèé", "aé"}
	checkPeriodic(t, []string{"ab", "a", "b"}, queries, distance.Options{Unicode: true})
	checkPeriodic(t, []string{"ab", "éè", "è"}, queries, distance.Options{Unicode: true}, distance.Options{})
}

// The kernel holds a dot product in 31 bits, and one of square roots in 15 before the point.
func TestPeriodicLargestDotProducts(t *testing.T) {
	if testing.Short() {
		t.Skip("skipped: its strings are long")
	}
	const side = 1 << 15
	long := func(n int) string { return strings.Repeat("A", n-1) + "C" }
	checkPeriodic(t, []string{long(side - 1), "AC"}, []string{long(side + 1), long(side + 3), long(3 * side)}, distance.Options{})
}
