package distance_test

import (
	"fmt"
	"log"
	"strings"

	"wad/lib/distance"
)

func ExampleBetween() {
	for _, other := range []string{strings.Repeat("ab", 20), "aabbaabb"} {
		d, err := distance.Between("abababab", other, 0.6)
		if err != nil {
			log.Fatal(err)
		}
		fmt.Printf("%.4f\n", d)
	}
	// Output:
	// 0.1299
	// 1.1379
}

// Which motif is a read made of, whatever its phase and copy number?
func ExampleComparer_Distance() {
	c, err := distance.NewComparer(distance.Options{Periodic: distance.PeriodicRef})
	if err != nil {
		log.Fatal(err)
	}
	for _, motif := range []string{"CAG", "CGG"} {
		d, err := c.Distance([]byte("GCAGCAGCAGCAGCAGCAGCA"), []byte(motif))
		if err != nil {
			log.Fatal(err)
		}
		fmt.Printf("%s %.4f\n", motif, d)
	}
	// Output:
	// CAG 0.0560
	// CGG 1.6962
}

func ExampleComparer_Levels() {
	c, err := distance.NewComparer(distance.Options{})
	if err != nil {
		log.Fatal(err)
	}
	err = c.Levels([]byte("ab"), []byte("ba"), func(l distance.Level) bool {
		fmt.Printf("n=%d θ=%.4f sum=%.4f\n", l.N, l.Theta, l.Cumulative)
		return true
	})
	if err != nil {
		log.Fatal(err)
	}
	// Output:
	// n=1 θ=0.0000 sum=0.0000
	// n=2 θ=1.5708 sum=0.5655
}
