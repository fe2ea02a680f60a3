package cluster_test

import (
	"context"
	"fmt"
	"log"
	"math"
	"slices"

	"wad/lib/cluster"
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
