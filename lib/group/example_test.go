package group_test

import (
	"context"
	"fmt"
	"log"

	"wad/lib/group"
)

func Example() {
	reads := [][]byte{
		[]byte("CAGAGCAGACAACTAAGTGCTATCAACTAGGCGAAAGCCGCCTGAGGTGC"),
		[]byte("AAATAACTACGTTTCCCTTAAAACGCACCGTGGGGATTTTCCAGAAAACA"),
		[]byte("CAGAGCAGACAACTAAGTGCTATCAACTAGGCGAAAGCCGCCTGAGGAGC"),
		[]byte("GCACCTCAGGCGGCTTTCGCCTAGTTGATAGCACTTAGTTGTCTGCTCTG"), // the first, on the other strand
		[]byte("AAATTACTACGTTTCCCTTAAAACGCACCGTGGGGATTTTCCAGAAAACA"),
		[]byte("TGCCATGTCATTTTTGAGCAACCGTCTTTCAAAAGTTCGTAGTTTCATCT"),
	}
	result, err := group.Find(context.Background(), reads, group.Options{})
	if err != nil {
		log.Fatal(err)
	}
	for _, record := range result.Records {
		fmt.Print(record.Group, " ")
	}
	// Output: 0 1 0 0 1 -1
}
