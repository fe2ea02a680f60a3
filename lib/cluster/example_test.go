package cluster_test

import (
	"bytes"
	"context"
	"errors"
	"fmt"
	"io"
	"log"
	"math"
	"slices"

	"github.com/shenwei356/bio/seqio/fastx"

	"wad/lib/cluster"
	"wad/lib/distance"
	"wad/lib/matrix"
)

func Example() {
	x := []float64{1, 1.5, 2, 20, 21, 21.5, 22, 90}
	rows := make([][]float64, len(x))
	for i := range x {
		for _, earlier := range x[:i] {
			rows[i] = append(rows[i], math.Abs(x[i]-earlier))
		}
	}
	d, err := cluster.FromTriangle(rows)
	if err != nil {
		log.Fatal(err)
	}
	tuned, err := cluster.Tune(context.Background(), d, 0, cluster.Options{})
	if err != nil {
		log.Fatal(err)
	}
	c, err := cluster.DBSCAN(context.Background(), d, tuned.Settings, cluster.Options{})
	if err != nil {
		log.Fatal(err)
	}
	fmt.Printf("%+v\nlabels %v, medoids %v\n", tuned.Settings, c.Labels, c.Medoids)
	// Output:
	// {Eps:17.9999 MinSamples:3}
	// labels [0 0 0 1 1 1 1 -1], medoids [1 4]
}

// From a FASTA file to clusters, as wad-matrix | wad-cluster goes.
func Example_fasta() {
	check := func(err error) {
		if err != nil {
			log.Fatal(err)
		}
	}
	file, err := fastx.NewDefaultReader("../../testdata/reads.fa")
	check(err)
	defer file.Close()
	var ids []string
	var seqs [][]byte
	for record, err := file.Read(); !errors.Is(err, io.EOF); record, err = file.Read() {
		check(err)
		// The library does not fold case. ToUpper also copies the bytes, which the reader reuses.
		ids, seqs = append(ids, string(record.ID)), append(seqs, bytes.ToUpper(record.Seq.Seq))
	}

	ctx := context.Background()
	index, err := matrix.New(ctx, seqs, distance.Options{}, 0)
	check(err)
	d, err := cluster.FromIndex(ctx, index)
	check(err)
	tuned, err := cluster.Tune(ctx, d, 0, cluster.Options{})
	check(err)
	c, err := cluster.DBSCAN(ctx, d, tuned.Settings, cluster.Options{})
	check(err)
	for number, medoid := range c.Medoids {
		fmt.Println("cluster", number, "is centred on", ids[medoid])
	}
	// Output:
	// cluster 0 is centred on locus5_28
	// cluster 1 is centred on locus4_59
	// cluster 2 is centred on locus2_22
	// cluster 3 is centred on locus3_4
	// cluster 4 is centred on locus1_23
}

// Only the pairs within 0.2 are known, and point 3 stands for five identical points.
func ExampleFromPairs() {
	pairs := []cluster.Pair{{I: 0, J: 1, Distance: 0.1}, {I: 1, J: 2, Distance: 0.15}}
	d, err := cluster.FromPairs(5, slices.Values(pairs), 0.2)
	if err != nil {
		log.Fatal(err)
	}
	c, err := cluster.DBSCAN(context.Background(), d,
		cluster.Settings{Eps: 0.2, MinSamples: 3}, cluster.Options{Weights: []int64{1, 1, 1, 5, 1}})
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println(c.Labels, c.Core)
	// Output: [0 0 0 1 -1] [false true false true false]
}

func ExampleAgreement() {
	ari, nmi, err := cluster.Agreement([]int{0, 0, 1, cluster.Noise}, []string{"TH01", "TH01", "FGA", "FGA"})
	if err != nil {
		log.Fatal(err)
	}
	fmt.Printf("ARI %.3f, NMI %.3f\n", ari, nmi)
	// Output: ARI 0.571, NMI 0.800
}
