package symbols

import (
	"math/rand/v2"
	"strings"
	"testing"

	"wad/internal/simulate"
)

func TestReverseComplementAtEveryLength(t *testing.T) {
	rng := rand.New(rand.NewPCG(1, 0))
	for length := range 40 {
		for _, last := range []string{"", "N", "a"} {
			seq, want := simulate.RandomDNA(rng, length)+last, ""
			for _, c := range seq {
				want = string("TGCANt"[strings.IndexRune("ACGTNa", c)]) + want
			}
			for _, unicode := range []bool{false, true} {
				if got := ReverseComplement(nil, []byte(seq), unicode); string(got) != want {
					t.Errorf("%s: got %s, want %s", seq, got, want)
				}
			}
		}
	}
}
