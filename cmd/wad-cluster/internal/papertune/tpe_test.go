package papertune

import (
	"fmt"
	"math"
	"math/rand/v2"
	"os/exec"
	"slices"
	"sort"
	"strconv"
	"strings"
	"testing"

	"wad/internal/testkit"
	"wad/lib/cluster"
	"wad/lib/distance"
	"wad/lib/matrix"
)

// largestGap is Kolmogorov and Smirnov's distance between two samples.
func largestGap(a, b []float64) (gap float64) {
	slices.Sort(a)
	slices.Sort(b)
	below := func(sample []float64, x float64) float64 {
		return float64(sort.SearchFloat64s(sample, x)) / float64(len(sample))
	}
	for _, x := range slices.Concat(a, b) {
		gap = max(gap, math.Abs(below(a, x)-below(b, x)))
	}
	return gap
}

// The generators differ, so it is the distributions of the proposals that must agree.
func TestProposalsAreDistributedAsOptunas(t *testing.T) {
	testkit.RequirePeer(t, "python:optuna")
	const draws, chanceGap = 500, 0.1 // by chance, a larger gap is rarer than 1 in 1,000
	for _, count := range []int{10, 70} {
		rng := rand.New(rand.NewPCG(uint64(count), 0))
		var trials []trial
		var text strings.Builder
		for range count {
			tr := trial{x: rng.Float64(), choice: rng.IntN(4)}
			tr.score = math.Sin(14*tr.x) + float64(tr.choice%2)/4 + rng.Float64()
			trials = append(trials, tr)
			fmt.Fprintln(&text, tr.x, tr.choice, tr.score)
		}
		python := exec.Command("python3", "testdata/proposals.py", strconv.Itoa(draws))
		python.Stdin = strings.NewReader(text.String())
		out, err := python.Output()
		if err != nil {
			t.Fatal(err)
		}
		var ours, theirs [2][]float64
		for k, field := range strings.Fields(string(out)) {
			x, err := strconv.ParseFloat(field, 64)
			if err != nil {
				t.Fatal(err)
			}
			theirs[k%2] = append(theirs[k%2], x)
		}
		for range 4 * draws {
			next := propose(rng, trials, 4)
			ours[0], ours[1] = append(ours[0], next.x), append(ours[1], float64(next.choice))
		}
		for k, name := range []string{"x", "choice"} {
			gap := largestGap(ours[k], theirs[k])
			if t.Logf("%s after %d trials: the gap is %.3f", name, count, gap); !(gap < chanceGap) {
				t.Fail()
			}
		}
	}
}

// Optuna reaches this silhouette with 46 of 60 seeds.
func TestMostSeedsFindThePeakOnRealAlleles(t *testing.T) {
	var seqs [][]byte
	for _, row := range testkit.Table(t, testkit.Shared(t, "data/strseq.tsv")) {
		seqs = append(seqs, []byte(strings.ToUpper(row["sequence"])))
	}
	index, err := matrix.New(t.Context(), seqs, distance.Options{}, 0)
	if err != nil {
		t.Fatal(err)
	}
	d, err := cluster.FromIndex(t.Context(), index)
	if err != nil {
		t.Fatal(err)
	}
	r, err := Search{}.Tune(t.Context(), d, cluster.Options{})
	if err != nil {
		t.Fatal(err)
	}
	reached := 0
	for seed := range int64(60) {
		best, err := Search{Trials: 100, Seed: seed}.search(t.Context(), r)
		if err != nil {
			t.Fatal(err)
		}
		k := slices.IndexFunc(r.Curves, func(c cluster.Curve) bool { return c.MinSamples == best.MinSamples })
		if r.Curves[k].At(best.Eps) >= 0.879 {
			reached++
		}
	}
	if t.Logf("%d of 60 seeds reach 0.879", reached); reached < 40 {
		t.Fail()
	}
}
