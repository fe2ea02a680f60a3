package variant_test

import (
	"slices"
	"strings"
	"testing"

	"wad/lib/variant"
	. "wad/lib/variant/internal/testreads"
)

// The last few bases of a noisy consensus are the least sure.
const noisyEnds = 5

func TestPartsAllelesOneUnitApartAtFifteenReads(t *testing.T) {
	eachSeed(t, func(t *testing.T, m Maker) {
		cag := locus(m, "CAG")
		for _, in := range []Instrument{Illumina, HiFi} {
			wantVariants(t, runOf(m.Of(15, in, cag(20)), m.Of(15, in, cag(21))).find(t, variant.Options{}), 0, cag(20), cag(21))
		}
	})
}

func stuttering(m Maker, n int, in Instrument, allele func(int) string, units int, chance float64) []string {
	return m.Reads(n, in, func() string { return allele(m.Slip(units, chance)) })
}

func TestPartsNeighboursUnderStutter(t *testing.T) {
	eachSeed(t, func(t *testing.T, m Maker) {
		str := locus(m, "GATA")
		result := runOf(stuttering(m, 150, Illumina, str, 11, 0.1), stuttering(m, 150, Illumina, str, 12, 0.1)).find(t, variant.Options{})
		wantVariants(t, result, 0, str(11), str(12))
		if !slices.ContainsFunc(result.Records, func(a variant.Assignment) bool { return a.Reason == variant.Stutter }) {
			t.Error("no read is stutter")
		}
	})
}

func TestPartsThreeAlleles(t *testing.T) {
	eachSeed(t, func(t *testing.T, m Maker) {
		cag := locus(m, "CAG")
		r := runOf(stuttering(m, 40, HiFi, cag, 15, 0.05), stuttering(m, 40, HiFi, cag, 18, 0.05), stuttering(m, 40, HiFi, cag, 30, 0.05))
		wantVariants(t, r.find(t, variant.Options{}), 0, cag(15), cag(18), cag(30))
	})
}

func TestPartsRareMolecules(t *testing.T) {
	for name, c := range map[string]struct {
		in           Instrument
		length       int
		common, rare int
		places       []int
	}{
		"one base in 5% of Illumina":    {Illumina, 250, 1900, 100, []int{120}},
		"one base in 10% of Nanopore":   {Nanopore, 600, 450, 50, []int{300}},
		"three bases in 2% of Nanopore": {Nanopore, 600, 980, 20, []int{100, 300, 500}},
		"five bases in four HiFi reads": {HiFi, 1500, 300, 4, []int{100, 400, 700, 1000, 1300}},
	} {
		t.Run(name, func(t *testing.T) {
			eachSeed(t, func(t *testing.T, m Maker) {
				common := m.DNA(c.length)
				rare := Change(common, c.places...)
				wantVariants(t, runOf(m.Of(c.common, c.in, common), m.Of(c.rare, c.in, rare)).find(t, variant.Options{}), noisyEnds, common, rare)
			})
		})
	}
}

func TestPartsOtherDifferences(t *testing.T) {
	eachSeed(t, func(t *testing.T, m Maker) {
		seq, cag := m.DNA(200)+"ACGT"+m.DNA(200), locus(m, "CAG")
		for name, two := range map[string][2]string{
			"a lost base":         {seq, seq[:201] + seq[202:]},
			"four new bases":      {seq, seq[:201] + "TGAT" + seq[201:]},
			"a long deletion":     {seq, seq[:180] + seq[240:]},
			"an interruption":     {cag(30), Change(cag(30), 60+3*15+2)},
			"an end of their own": {seq, seq[:340] + m.DNA(64)},
		} {
			for _, in := range []Instrument{HiFi, {Substitution: 0.005, Deletion: 0.003, Insertion: 0.002, BothStrands: true}} {
				t.Run(name, func(t *testing.T) {
					wantVariants(t, runOf(m.Of(30, in, two[0]), m.Of(30, in, two[1])).find(t, variant.Options{}), noisyEnds, two[0], two[1])
				})
			}
		}
	})
}

func TestPartsAnExpansionOfThousandsOfBases(t *testing.T) {
	eachSeed(t, func(t *testing.T, m Maker) {
		cag := locus(m, "CAG")
		for _, in := range []Instrument{HiFi, Nanopore} {
			found := runOf(m.Of(40, in, cag(20)), m.Of(20, in, cag(900))).find(t, variant.Options{}).Variants
			if len(found) != 2 || !spells(found[0].Seq, cag(20), noisyEnds) || len(found[1].Seq) < len(cag(890)) || len(found[1].Seq) > len(cag(910)) {
				t.Errorf("with %+v:\n%s", in, describe(found))
			}
		}
	})
}

func TestPartsRepeatAllelesInNoisyReads(t *testing.T) {
	eachSeed(t, func(t *testing.T, m Maker) {
		cag := locus(m, "CAG")
		for _, units := range []int{24, 60} {
			wantVariants(t, runOf(m.Of(60, Nanopore, cag(20)), m.Of(60, Nanopore, cag(units))).find(t, variant.Options{}), noisyEnds, cag(20), cag(units))
		}
	})
}

func TestPartsAllelesWithShortOrNoFlanks(t *testing.T) {
	eachSeed(t, func(t *testing.T, m Maker) {
		left := m.DNA(60) + "CC"
		for _, allele := range []func(int) string{
			func(units int) string { return strings.Repeat("CGG", units) },
			func(units int) string { return left + strings.Repeat("AATG", units) + "GGGAAATAAGG" },
		} {
			short, long := allele(8), allele(13)
			wantVariants(t, runOf(m.Of(100, Illumina, short), m.Of(100, Illumina, long)).find(t, variant.Options{}), 0, short, long)
		}
	})
}

func TestNeverPartsOneMolecule(t *testing.T) {
	for name, simulate := range map[string]func(m Maker) (molecule string, reads []string){
		"noise alone": func(m Maker) (string, []string) {
			seq := m.DNA(600)
			return seq, m.Of(200, Nanopore, seq)
		},
		"deep stutter": func(m Maker) (string, []string) {
			str := locus(m, "GATA")
			return str(14), stuttering(m, 5000, Illumina, str, 14, 0.15)
		},
		"heavy stutter": func(m Maker) (string, []string) {
			str := locus(m, "CA")
			return str(25), stuttering(m, 2000, Illumina, str, 25, 0.45)
		},
		"an error of one strand": func(m Maker) (string, []string) {
			seq, read := m.DNA(400), 0
			return seq, m.Reads(600, Nanopore, func() string {
				if read++; read%2 == 0 && m.Float64() < 0.4 {
					return Change(seq, 200)
				}
				return seq
			})
		},
		"degenerate primers": func(m Maker) (string, []string) {
			seq := m.DNA(300)
			return seq, m.Reads(2000, Illumina, func() string {
				places := slices.DeleteFunc([]int{3, 8, 19, 282, 290}, func(int) bool { return m.IntN(2) == 0 })
				return Change(seq, places...)
			})
		},
		"ragged ends": func(m Maker) (string, []string) {
			seq := m.DNA(400)
			return seq, m.Reads(1000, HiFi, func() string { return m.DNA(m.IntN(10)) + seq[m.IntN(20):400-m.IntN(20)] + m.DNA(m.IntN(10)) })
		},
		"fragments": func(m Maker) (string, []string) {
			seq := m.DNA(900)
			return seq, slices.Concat(m.Of(200, Nanopore, seq), m.Of(60, Nanopore, seq[:450]),
				m.Reads(100, Nanopore, func() string { return seq[m.IntN(400) : 900-m.IntN(200)] }))
		},
		"every read twice": func(m Maker) (string, []string) {
			seq := m.DNA(600)
			return seq, slices.Repeat(m.Of(100, Nanopore, seq), 2)
		},
		"every accurate read five times": func(m Maker) (string, []string) {
			seq := m.DNA(250)
			return seq, slices.Repeat(m.Of(200, Illumina, seq), 5)
		},
		"some reads many times": func(m Maker) (string, []string) {
			seq := m.DNA(600)
			reads := m.Of(200, Nanopore, seq)
			return seq, slices.Concat(reads, slices.Repeat(reads[:3], 12))
		},
		"a long homopolymer": func(m Maker) (string, []string) {
			seq := locus(m, "A")(14)
			return seq, m.Of(2000, Instrument{Substitution: 0.001, Deletion: 0.004, Insertion: 0.004, BothStrands: true}, seq)
		},
		"poor reads among good": func(m Maker) (string, []string) {
			seq := m.DNA(1000)
			return seq, slices.Concat(m.Of(400, HiFi, seq), m.Of(40, Nanopore, seq))
		},
	} {
		t.Run(name, func(t *testing.T) {
			eachSeed(t, func(t *testing.T, m Maker) {
				molecule, reads := simulate(m)
				wantVariants(t, runOf(reads).find(t, variant.Options{}), 25, molecule)
			})
		})
	}
}
