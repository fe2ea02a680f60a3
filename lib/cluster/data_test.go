package cluster_test

import (
	"fmt"
	"strconv"
	"strings"
	"testing"

	"wad/internal/simulate"
	"wad/internal/testkit"
	"wad/lib/cluster"
	"wad/lib/distance"
	"wad/lib/matrix"
)

func readSet(t *testing.T, name string) (seqs [][]byte, labels []string) {
	t.Helper()
	for _, row := range testkit.Table(t, testkit.Shared(t, "data/"+name+".tsv")) {
		seqs, labels = append(seqs, []byte(strings.ToUpper(row["sequence"]))), append(labels, row["label"])
	}
	return seqs, labels
}

func simulateSet(config simulate.Config) (seqs [][]byte, labels []string) {
	for _, read := range must(simulate.Generate(config)) {
		seqs, labels = append(seqs, []byte(read.Seq)), append(labels, read.Label)
	}
	return seqs, labels
}

func distancesOf(t *testing.T, seqs [][]byte, counts distance.Counts) *cluster.Distances {
	t.Helper()
	return must(cluster.FromIndex(t.Context(), must(matrix.New(t.Context(), seqs, distance.Options{Counts: counts}, 2))))
}

// within keeps the pairs that a list with this threshold would.
func within(d *cluster.Distances, maxDist float64) *cluster.Distances {
	return must(cluster.FromPairs(d.Len(), func(yield func(cluster.Pair) bool) {
		for p := range d.Pairs() {
			if p.Distance <= maxDist && !yield(p) {
				return
			}
		}
	}, maxDist))
}

func tunedAgreement(t *testing.T, d *cluster.Distances, truth []string) (ari, nmi float64) {
	t.Helper()
	tuned := must(cluster.Tune(t.Context(), d, 0, cluster.Options{}))
	c := must(cluster.DBSCAN(t.Context(), d, tuned.Settings, cluster.Options{}))
	ari, nmi, err := cluster.Agreement(c.Labels, truth)
	if err != nil {
		t.Fatal(err)
	}
	t.Logf("%+v: %d clusters, ARI %.3f, NMI %.3f", tuned.Settings, len(c.Medoids), ari, nmi)
	return ari, nmi
}

func TestScikitLearnsLabelsAndScores(t *testing.T) {
	seqs, truth := readSet(t, "strseq")
	d := distancesOf(t, seqs, distance.Raw)
	labels := testkit.Table(t, testkit.Shared(t, "golden/strseq_dbscan.tsv"))
	for _, want := range testkit.Table(t, testkit.Shared(t, "golden/strseq_scores.tsv")) {
		s := cluster.Settings{Eps: must(strconv.ParseFloat(want["eps"], 64)), MinSamples: must(strconv.Atoi(want["min_samples"]))}
		c := must(cluster.DBSCAN(t.Context(), d, s, cluster.Options{}))
		column := fmt.Sprintf("eps_%v_min_%d", s.Eps, s.MinSamples)
		for i, row := range labels {
			if strconv.Itoa(c.Labels[i]) != row[column] {
				t.Fatalf("%s: %s is in cluster %d, want %s", column, row["id"], c.Labels[i], row[column])
			}
		}
		ari, nmi, _ := cluster.Agreement(c.Labels, truth)
		for name, got := range map[string]float64{"silhouette": c.Silhouette, "ari": ari, "nmi": nmi} {
			if !near(got, must(strconv.ParseFloat(want[name], 64)), 1e-9) {
				t.Errorf("%s: %s is %v, want %s", column, name, got, want[name])
			}
		}
	}
}

func TestTuningRecoversRealLoci(t *testing.T) {
	if testing.Short() {
		t.Skip("skipped: it clusters thousands of records")
	}
	for _, c := range []struct {
		set      string
		counts   distance.Counts
		ari, nmi float64
	}{
		{set: "strseq", ari: 0.90},
		{set: "str_reads", ari: 0.98},
		{set: "repeat_motifs", ari: 0.55},
		{set: "repeat_alleles", nmi: 0.93},
		{set: "strseq", counts: distance.Sqrt, ari: 0.92},
		{set: "repeat_alleles", counts: distance.Sqrt, ari: 0.88},
	} {
		t.Run(c.set, func(t *testing.T) {
			seqs, truth := readSet(t, c.set)
			if ari, nmi := tunedAgreement(t, distancesOf(t, seqs, c.counts), truth); ari < c.ari || nmi < c.nmi {
				t.Errorf("want at least ARI %v and NMI %v", c.ari, c.nmi)
			}
		})
	}
}

func TestDeepReadsClusterByLocus(t *testing.T) {
	if testing.Short() {
		t.Skip("skipped: it clusters thousands of records")
	}
	for name, c := range map[string]struct {
		distinct        int
		errors, maxDist float64
	}{
		"mostly copies":         {errors: 0.001},
		"no errors":             {},
		"every sequence copied": {distinct: 200, errors: 0.005},
		"a list of copies":      {distinct: 200, errors: 0.005, maxDist: 0.15},
		"a list":                {errors: 0.002, maxDist: 0.15},
	} {
		t.Run(name, func(t *testing.T) {
			config := simulate.Config{Kind: simulate.STR, Seed: 2, Reads: 1500, Loci: 4, Length: 150, ErrorRate: c.errors, Distinct: c.distinct}
			seqs, truth := simulateSet(config)
			d := distancesOf(t, seqs, distance.Raw)
			if c.maxDist > 0 {
				d = within(d, c.maxDist)
			}
			if ari, _ := tunedAgreement(t, d, truth); ari < 0.95 {
				t.Error("the clusters are not the loci")
			}
		})
	}
}

func TestCopiesOfUnrelatedSequencesStayApart(t *testing.T) {
	config := simulate.Config{Kind: simulate.Families, Seed: 1, Reads: 300, Loci: 30, Length: 100}
	seqs, truth := simulateSet(config)
	if ari, _ := tunedAgreement(t, distancesOf(t, seqs, distance.Raw), truth); ari != 1 {
		t.Error("the clusters are not the sequences")
	}
}
