package cluster_test

import (
	"slices"
	"testing"

	"wad/internal/simulate"
	"wad/lib/cluster"
	"wad/lib/distance"
)

func tuneAndCluster(t *testing.T, d *cluster.Distances) (cluster.Tuning, *cluster.Clustering) {
	t.Helper()
	tuned := must(cluster.Tune(t.Context(), d, 0, cluster.Options{}))
	return tuned, must(cluster.DBSCAN(t.Context(), d, tuned.Settings, cluster.Options{}))
}

func amplicons(seed uint64, loci, reads int, errors float64) (seqs [][]byte, labels []string) {
	return simulateSet(simulate.Config{Kind: simulate.Families, Seed: seed, Reads: reads, Loci: loci, Length: 150, ErrorRate: errors})
}

func TestOneAmpliconIsOneClusterOrInDoubt(t *testing.T) {
	const sets = 40
	whole := 0
	for seed := range uint64(sets) {
		reads, errors := []int{20, 60, 150, 250}[seed%4], []float64{0.001, 0.002, 0.005, 0.01, 0.04}[seed%5]
		seqs, _ := amplicons(seed, 1, reads, errors)
		switch tuned, c := tuneAndCluster(t, distancesOf(t, seqs, distance.Raw)); {
		case !tuned.Separated && slices.Max(c.Labels) == 0 && slices.Min(c.Labels) == 0:
			whole++
		case 5*tuned.Doubtful < len(c.Medoids) && c.OverallSilhouette >= 0.25:
			t.Errorf("seed %d: %d reads with errors of %v form %d clusters, beyond doubt", seed, reads, errors, len(c.Medoids))
		}
	}
	if t.Logf("%d of %d sets are one cluster", whole, sets); whole < sets*9/10 {
		t.Fail()
	}
}

func TestARealOTUIsOneCluster(t *testing.T) {
	all, labels := readSet(t, "amplicon_otus")
	var seqs [][]byte
	for i, label := range labels {
		if label == "otu1" {
			seqs = append(seqs, all[i])
		}
	}
	if tuned, c := tuneAndCluster(t, distancesOf(t, seqs, distance.Raw)); tuned.Separated || len(c.Medoids) != 1 {
		t.Errorf("%+v gives %d clusters", tuned.Settings, len(c.Medoids))
	}
}

// What the review must not take for the errors of one amplicon.
func TestRareAndCloseAmpliconsStayApart(t *testing.T) {
	for seed := range uint64(24) {
		errors := []float64{0, 0.001, 0.005}[seed%3]
		seqs, _ := amplicons(seed, 1, 200, errors)
		truth := make([]int, len(seqs))
		add := func(more [][]byte) {
			seqs, truth = append(seqs, more...), append(truth, slices.Repeat([]int{len(seqs)}, len(more))...)
		}
		rare, _ := amplicons(seed+100, 1, 8, errors)
		if seed%2 == 0 { // The same amplicon but for its last fifth.
			relatives, _ := amplicons(seed, 1, 40, errors)
			for k, read := range relatives {
				relatives[k] = slices.Concat(read[:len(read)-30], rare[0][:30])
			}
			rare = relatives
		}
		add(rare)
		strays, _ := amplicons(seed+200, 2, 2, 0)
		add(strays[:1])
		add(strays[1:])
		tuned, c := tuneAndCluster(t, distancesOf(t, seqs, distance.Raw))
		if ari, _, _ := cluster.Agreement(c.Labels, truth); ari < 0.9 {
			t.Errorf("seed %d: %+v gives %d clusters and an ARI of %.2f", seed, tuned.Settings, len(c.Medoids), ari)
		}
	}
}

func TestErrorsSeenSeveralTimesAreNoClusters(t *testing.T) {
	config := simulate.Config{Kind: simulate.Families, Seed: 2, Reads: 600, Distinct: 140, Loci: 2, Length: 150, ErrorRate: 0.01}
	seqs, truth := simulateSet(config)
	if ari, _ := tunedAgreement(t, distancesOf(t, seqs, distance.Raw), truth); ari != 1 {
		t.Error("the clusters are not the amplicons")
	}
}

func TestOnlyAClusterOfStraysIsDoubtful(t *testing.T) {
	loci, _ := amplicons(1, 2, 60, 0.005)
	strays, _ := amplicons(2, 12, 12, 0)
	for _, seqs := range [][][]byte{loci, slices.Concat(loci, strays)} {
		tuned, c := tuneAndCluster(t, distancesOf(t, seqs, distance.Raw))
		if want := len(c.Medoids) - 2; tuned.Doubtful != want || (want > 0) != (len(seqs) > len(loci)) {
			t.Errorf("%d reads: %d of %d clusters are doubtful", len(seqs), tuned.Doubtful, len(c.Medoids))
		}
	}
}

func TestAListIsTunedWellOrItsCeilingIsLow(t *testing.T) {
	if testing.Short() {
		t.Skip("skipped: it clusters thousands of records")
	}
	// Each set has the ARI that a good fixed eps reaches within each threshold.
	thresholds := []float64{0.05, 0.1, 0.15, 0.3, 0.5}
	for set, best := range map[string][]float64{
		"str_reads": {0.07, 0.92, 0.97, 0.99, 0.99},
		"strseq":    {0.59, 0.90, 0.92, 0.92, 0.92},
	} {
		seqs, truth := readSet(t, set)
		d := distancesOf(t, seqs, distance.Raw)
		for k, maxDist := range thresholds {
			tuned, c := tuneAndCluster(t, within(d, maxDist))
			ari, _, _ := cluster.Agreement(c.Labels, truth)
			if ari < best[k]-0.02 || maxDist <= 0.15 && !tuned.LowCeiling || maxDist == 0.5 && tuned.LowCeiling {
				t.Errorf("%s within %v: %+v has an ARI of %.3f, and LowCeiling is %v", set, maxDist, tuned.Settings, ari, tuned.LowCeiling)
			}
		}
	}
}

func TestAListOfNothingButCopiesHasALowCeiling(t *testing.T) {
	seqs, _ := amplicons(1, 3, 300, 0.002)
	d := distancesOf(t, seqs, distance.Raw)
	for maxDist, want := range map[float64]bool{0.01: true, 0.6: false} {
		if tuned, _ := tuneAndCluster(t, within(d, maxDist)); tuned.LowCeiling != want {
			t.Errorf("within %v: LowCeiling is %v", maxDist, tuned.LowCeiling)
		}
	}
}
