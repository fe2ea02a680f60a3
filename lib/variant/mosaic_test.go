package variant_test

import (
	"math"
	"slices"
	"strings"
	"testing"

	"wad/lib/variant"
	sim "wad/lib/variant/internal/testreads"
)

func bell(m sim.Maker, mean, deviation float64) func() float64 {
	return func() float64 { return mean + deviation*m.NormFloat64() }
}

// wantSmears fails unless a normal allele and each smear are one variant each, with nearly all their
// reads, and the smears alone have a range.
func wantSmears(t *testing.T, m sim.Maker, in sim.Instrument, n int, allele func(int) string, smears ...func() float64) {
	t.Helper()
	r := runOf(stuttering(m, n, in, allele, 20, 0.1))
	for _, units := range smears {
		r.add(0, m.Reads(n, in, func() string { return allele(int(units())) }))
	}
	result := r.find(t, variant.Options{Grouped: true})
	if len(result.Variants) != 1+len(smears) {
		t.Fatalf("with %+v:\n%s", in, describe(result.Variants))
	}
	for i := range result.Variants {
		reads, lengths := make([]int, len(result.Variants)), []int{}
		for read := i * n; read < (i+1)*n; read++ {
			if v := result.Records[read].Variant; v != variant.None {
				reads[v], lengths = reads[v]+1, append(lengths, len(r.seqs[read]))
			}
		}
		call, want := result.Variants[slices.Index(reads, slices.Max(reads))].Calls[0], [2]int{}
		if i > 0 {
			want = [2]int{slices.Min(lengths), slices.Max(lengths)}
		}
		near := func(a, b int) bool { return 20*max(a-b, b-a) <= b }
		if 20*slices.Max(reads) < 19*n || !near(call.Shortest, want[0]) || !near(call.Longest, want[1]) {
			t.Errorf("with %+v, the reads of allele %d go to %v, and it has %+v for %v", in, i, reads, call, want)
		}
	}
}

func TestASmearIsOneVariantWithItsRange(t *testing.T) {
	eachSeed(t, func(t *testing.T, m sim.Maker) {
		for _, in := range []sim.Instrument{sim.HiFi, sim.Nanopore} {
			wantSmears(t, m, in, 30, locus(m, "AAGGG"), bell(m, 200, 30))
			wantSmears(t, m, in, 60, locus(m, "CTG"), func() float64 { return 100 + 200*m.Float64() })
			wantSmears(t, m, in, 60, locus(m, "GAA"), func() float64 { return 150 * math.Exp(0.25*m.NormFloat64()) })
			wantSmears(t, m, in, 30, func(units int) string { return strings.Repeat("CGG", units) }, bell(m, 200, 30))
		}
	})
}

func TestSmearsWithAValleyBetweenThemAreTwo(t *testing.T) {
	eachSeed(t, func(t *testing.T, m sim.Maker) {
		wantSmears(t, m, sim.HiFi, 40, locus(m, "CAG"), func() float64 { return 400 + 150*m.Float64() }, func() float64 { return 610 + 150*m.Float64() })
		wantSmears(t, m, sim.Nanopore, 30, locus(m, "CAG"), bell(m, 120, 12), bell(m, 300, 20))
	})
}

func TestManySharpAllelesAreNoSmear(t *testing.T) {
	for _, all := range [][]int{{10, 13, 16, 19, 22}, {50, 55, 60, 65}} {
		m := sim.New(1)
		r, cag := new(run), locus(m, "CAG")
		var alleles []string
		for _, units := range all {
			alleles = append(alleles, cag(units))
			r.add(0, m.Of(5, sim.HiFi, cag(units)))
		}
		wantVariants(t, r.find(t, variant.Options{Grouped: true}), 0, alleles...)
	}
}

func TestLongAllelesThatOnlyStutterAreNoSmear(t *testing.T) {
	eachSeed(t, func(t *testing.T, m sim.Maker) {
		cag := locus(m, "CAG")
		for _, in := range []sim.Instrument{sim.HiFi, sim.Nanopore} {
			for _, alleles := range [][]int{{100}, {100, 101}, {50, 55, 60, 65}} {
				r := new(run)
				for _, units := range alleles {
					r.add(0, stuttering(m, 50, in, cag, units, 0.15))
				}
				found := r.find(t, variant.Options{Grouped: true}).Variants
				if len(found) != len(alleles) || slices.ContainsFunc(found, func(v variant.Variant) bool { return v.Calls[0].Longest > 0 }) {
					t.Errorf("%v with %+v:\n%s", alleles, in, describe(found))
				}
			}
		}
	})
}
