package matrix_test

import (
	"context"
	"fmt"
	"log"

	"wad/lib/distance"
	"wad/lib/matrix"
)

func Example() {
	ctx := context.Background()
	reads := [][]byte{[]byte("CAGCAGCAGCAG"), []byte("TTTATTTATTTA"), []byte("CAGCAGCAGCAGCAGCAG")}
	index, err := matrix.New(ctx, reads, distance.Options{Rho: 0.6}, 0)
	if err != nil {
		log.Fatal(err)
	}

	err = index.Square(ctx, func(_ int, rows [][]float64) error {
		for _, row := range rows {
			fmt.Printf("%.3f\n", row)
		}
		return nil
	})
	if err != nil {
		log.Fatal(err)
	}

	err = index.Neighbors(ctx, matrix.Search{MaxDist: 0.15}, func(groups []matrix.Group) error {
		for _, g := range groups {
			for _, n := range g.Neighbors {
				fmt.Printf("%d is %.3f from %d\n", g.Record, n.Distance, n.Record)
			}
		}
		return nil
	})
	if err != nil {
		log.Fatal(err)
	}
	// Output:
	// [0.000 2.241 0.050]
	// [2.241 0.000 2.246]
	// [0.050 2.246 0.000]
	// 0 is 0.050 from 2
}

func ExampleNearest() {
	ctx := context.Background()
	motifs := [][]byte{[]byte("CAGCAGCAGCAG"), []byte("TTTATTTATTTA")}
	index, err := matrix.New(ctx, motifs, distance.Options{}, 0)
	if err != nil {
		log.Fatal(err)
	}
	reads := [][]byte{[]byte("ATTTATTTATTTATT"), []byte("GCAGCAGCAT")}
	err = index.NeighborsOf(ctx, reads, matrix.Nearest(1), func(groups []matrix.Group) error {
		for _, g := range groups {
			fmt.Printf("%s is nearest to %s\n", reads[g.Record], motifs[g.Neighbors[0].Record])
		}
		return nil
	})
	if err != nil {
		log.Fatal(err)
	}
	// Output:
	// ATTTATTTATTTATT is nearest to TTTATTTATTTA
	// GCAGCAGCAT is nearest to CAGCAGCAGCAG
}
