package variant_test

import (
	"math/rand/v2"
	"slices"
	"testing"

	"wad/lib/variant"
)

func TestDifferencesTurnOneVariantIntoAnother(t *testing.T) {
	const reference = "GTCACGATTGCAGTCCTAGCGTTACGCATGTCTTGCATCGTACCGATGCTTAGCACGTGACTCATG"
	seq := reference[:10] + "T" + reference[11:25] + reference[30:50] + "AAAA" + reference[50:]
	want := []variant.Difference{{10, 11, "T"}, {25, 30, ""}, {50, 50, "AAAA"}}
	if got := variant.Differences([]byte(reference), []byte(seq)); !slices.Equal(got, want) {
		t.Errorf("got %v, want %v", got, want)
	}

	rng := rand.New(rand.NewPCG(1, 1))
	for range 2000 {
		seq := []byte(reference)
		for range rng.IntN(12) {
			at := rng.IntN(len(seq) + 1)
			seq = slices.Replace(seq, at, min(len(seq), at+rng.IntN(12)), []byte("NACGTTGRCA"[rng.IntN(11):])...)
		}
		var made string
		at := 0
		for _, d := range variant.Differences([]byte(reference), seq) {
			made, at = made+reference[at:d.Start]+d.Bases, d.End
		}
		if made += reference[at:]; made != string(seq) {
			t.Fatalf("got %s, want %s", made, seq)
		}
	}
}
