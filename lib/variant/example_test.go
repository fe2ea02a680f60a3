package variant_test

import (
	"context"
	"fmt"
	"strings"

	"wad/lib/variant"
)

// reads is a Source in memory, without qualities.
type reads []string

func (r reads) Append(seq, qual []byte, i int) ([]byte, []byte, error) {
	return append(seq, r[i]...), qual, nil
}

func ExampleFind() {
	allele := func(units int) string {
		return "ATGGCGACCCTGGAAAAGCTGATGAAGGCCTTCGAGTCCCTCAAGTCCTTC" + strings.Repeat("CAG", units) + "CAACAGAAGGAGGTTAGGAAGCAGGCACAGAAGATGCTGAATCAGGATGAGAAGG"
	}
	// Two alleles, and the stutter of each.
	src := reads{allele(17), allele(16), allele(42), allele(41)}
	records := []variant.Record{{Size: 60}, {Size: 4}, {Size: 40}, {Size: 7}}

	result, err := variant.Find(context.Background(), src, records, variant.Options{Grouped: true})
	if err != nil {
		fmt.Println(err)
		return
	}
	for _, v := range result.Variants {
		fmt.Println(len(v.Seq), "bases,", v.Calls[0].Reads, "reads")
	}
	fmt.Println(result.Records[1].Reason)
	// Output:
	// 157 bases, 64 reads
	// 232 bases, 47 reads
	// stutter
}
