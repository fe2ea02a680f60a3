package repeat_test

import (
	"fmt"
	"strings"

	"wad/lib/repeat"
)

func ExampleFind() {
	cgg := func(copies int) string { return strings.Repeat("CGG", copies) }
	alleles := [][]byte{[]byte("TTACT" + cgg(10) + "AGG" + cgg(9) + "TCATT"), []byte("TTACT" + cgg(85) + "TCATT")}
	locus := repeat.Find(alleles)
	for _, allele := range alleles {
		s := locus.Describe(allele)
		fmt.Println(locus.Motifs()[0], s.Units(0), s)
	}
	// Output:
	// CGG 19 [CGG]10 AGG [CGG]9
	// CGG 85 [CGG]85
}
