package variant_test

import (
	"slices"
	"strings"
	"testing"

	"wad/lib/variant"
	sim "wad/lib/variant/internal/testreads"
)

// The last few bases of a noisy consensus are the least sure.
const noisyEnds = 5

func TestPartsAllelesOneUnitApartAtFifteenReads(t *testing.T) {
	eachSeed(t, func(t *testing.T, m sim.Maker) {
		cag := locus(m, "CAG")
		for _, in := range []sim.Instrument{sim.Illumina, sim.HiFi} {
			wantVariants(t, runOf(m.Of(15, in, cag(20)), m.Of(15, in, cag(21))).find(t, variant.Options{}), 0, cag(20), cag(21))
		}
	})
}

func stuttering(m sim.Maker, n int, in sim.Instrument, allele func(int) string, units int, chance float64) []string {
	return m.Reads(n, in, func() string { return allele(m.Slip(units, chance)) })
}

func TestPartsNeighboursUnderStutter(t *testing.T) {
	eachSeed(t, func(t *testing.T, m sim.Maker) {
		str := locus(m, "GATA")
		result := runOf(stuttering(m, 150, sim.Illumina, str, 11, 0.1), stuttering(m, 150, sim.Illumina, str, 12, 0.1)).find(t, variant.Options{})
		wantVariants(t, result, 0, str(11), str(12))
		if !slices.ContainsFunc(result.Records, func(a variant.Assignment) bool { return a.Reason == variant.Stutter }) {
			t.Error("no read is stutter")
		}
	})
}

func TestPartsThreeAlleles(t *testing.T) {
	eachSeed(t, func(t *testing.T, m sim.Maker) {
		cag := locus(m, "CAG")
		r := runOf(stuttering(m, 40, sim.HiFi, cag, 15, 0.05), stuttering(m, 40, sim.HiFi, cag, 18, 0.05), stuttering(m, 40, sim.HiFi, cag, 30, 0.05))
		wantVariants(t, r.find(t, variant.Options{}), 0, cag(15), cag(18), cag(30))
	})
}

func TestPartsRareMolecules(t *testing.T) {
	for name, c := range map[string]struct {
		in           sim.Instrument
		length       int
		common, rare int
		places       []int
	}{
		"one base in 5% of Illumina":    {sim.Illumina, 250, 1900, 100, []int{120}},
		"one base in 10% of Nanopore":   {sim.Nanopore, 600, 450, 50, []int{300}},
		"three bases in 2% of Nanopore": {sim.Nanopore, 600, 980, 20, []int{100, 300, 500}},
		"five bases in four HiFi reads": {sim.HiFi, 1500, 300, 4, []int{100, 400, 700, 1000, 1300}},
	} {
		t.Run(name, func(t *testing.T) {
			eachSeed(t, func(t *testing.T, m sim.Maker) {
				common := m.DNA(c.length)
				rare := sim.Change(common, c.places...)
				wantVariants(t, runOf(m.Of(c.common, c.in, common), m.Of(c.rare, c.in, rare)).find(t, variant.Options{}), noisyEnds, common, rare)
			})
		})
	}
}

// These are the figures of docs/variants.md.
func TestLeastDepthsAndShares(t *testing.T) {
	if testing.Short() {
		t.Skip("it takes seconds")
	}
	for name, c := range map[string]struct {
		in                                            sim.Instrument
		length, alone, base, unit, rareOne, rareThree int
	}{
		"Illumina": {sim.Illumina, 250, 3, 4, 8, 50, 4}, "HiFi": {sim.HiFi, 600, 3, 4, 10, 10, 3}, "Nanopore": {sim.Nanopore, 600, 15, 12, 30, 70, 15},
	} {
		t.Run(name, func(t *testing.T) {
			eachSeed(t, func(t *testing.T, m sim.Maker) {
				seq, cag := m.DNA(c.length), locus(m, "CAG")
				two := func(n int, a string, others int, b string) {
					t.Helper()
					wantVariants(t, runOf(m.Of(n, c.in, a), m.Of(others, c.in, b)).find(t, variant.Options{}), noisyEnds, a, b)
				}
				wantVariants(t, runOf(m.Of(c.alone, c.in, seq)).find(t, variant.Options{}), noisyEnds, seq)
				two(c.base, seq, c.base, sim.Change(seq, 120))
				two(c.unit, cag(20), c.unit, cag(21))
				two(1000-c.rareOne, seq, c.rareOne, sim.Change(seq, 120))
				two(1000-c.rareThree, seq, c.rareThree, sim.Change(seq, 60, 120, 180))
			})
		})
	}
}

func TestPartsOtherDifferences(t *testing.T) {
	eachSeed(t, func(t *testing.T, m sim.Maker) {
		seq, cag := m.DNA(200)+"ACGT"+m.DNA(200), locus(m, "CAG")
		seed := m.Uint64()
		for name, two := range map[string][2]string{
			"a lost base":         {seq, seq[:201] + seq[202:]},
			"four new bases":      {seq, seq[:201] + "TGAT" + seq[201:]},
			"a long deletion":     {seq, seq[:180] + seq[240:]},
			"an interruption":     {cag(30), sim.Change(cag(30), 60+3*15+2)},
			"an end of their own": {seq, seq[:340] + m.DNA(64)},
		} {
			for _, in := range []sim.Instrument{sim.HiFi, {Substitution: 0.005, Deletion: 0.003, Insertion: 0.002, BothStrands: true}} {
				t.Run(name, func(t *testing.T) {
					m := sim.New(seed) // the cases come in any order
					wantVariants(t, runOf(m.Of(30, in, two[0]), m.Of(30, in, two[1])).find(t, variant.Options{}), noisyEnds, two[0], two[1])
				})
			}
		}
	})
}

func TestPartsAnExpansionOfThousandsOfBases(t *testing.T) {
	eachSeed(t, func(t *testing.T, m sim.Maker) {
		cag := locus(m, "CAG")
		for _, in := range []sim.Instrument{sim.HiFi, sim.Nanopore} {
			found := runOf(m.Of(40, in, cag(20)), m.Of(20, in, cag(900))).find(t, variant.Options{}).Variants
			if len(found) != 2 || !spells(found[0].Seq, cag(20), noisyEnds) || len(found[1].Seq) < len(cag(890)) || len(found[1].Seq) > len(cag(910)) {
				t.Errorf("with %+v:\n%s", in, describe(found))
			}
		}
	})
}

func TestPartsRepeatAllelesInNoisyReads(t *testing.T) {
	eachSeed(t, func(t *testing.T, m sim.Maker) {
		cag := locus(m, "CAG")
		for _, units := range []int{21, 24, 60} {
			wantVariants(t, runOf(m.Of(20, sim.Nanopore, cag(20)), m.Of(20, sim.Nanopore, cag(units))).find(t, variant.Options{}), noisyEnds, cag(20), cag(units))
		}
	})
}

func TestPartsAllelesWithShortOrNoFlanks(t *testing.T) {
	eachSeed(t, func(t *testing.T, m sim.Maker) {
		left := m.DNA(60) + "CC"
		for _, allele := range []func(int) string{
			func(units int) string { return strings.Repeat("CGG", units) },
			func(units int) string { return left + strings.Repeat("AATG", units) + "GGGAAATAAGG" },
		} {
			short, long := allele(8), allele(13)
			wantVariants(t, runOf(m.Of(100, sim.Illumina, short), m.Of(100, sim.Illumina, long)).find(t, variant.Options{}), 0, short, long)
		}
	})
}

func oneStrandErrs(m sim.Maker) (molecule string, reads []string) {
	seq, read := m.DNA(400), 0
	return seq, m.Reads(600, sim.Nanopore, func() string {
		if read++; read%2 == 0 && m.Float64() < 0.4 {
			return sim.Change(seq, 200)
		}
		return seq
	})
}

// With this seed, five reads have lost the same two bases, from two runs that meet.
func TestAdjacentErrorsMakeNoVariant(t *testing.T) {
	molecule, reads := oneStrandErrs(sim.New(9))
	wantVariants(t, runOf(reads).find(t, variant.Options{}), noisyEnds, molecule)
}

func TestNeverPartsOneMolecule(t *testing.T) {
	for name, simulate := range map[string]func(m sim.Maker) (molecule string, reads []string){
		"noise alone": func(m sim.Maker) (string, []string) {
			seq := m.DNA(600)
			return seq, m.Of(200, sim.Nanopore, seq)
		},
		"deep stutter": func(m sim.Maker) (string, []string) {
			str := locus(m, "GATA")
			return str(14), stuttering(m, 5000, sim.Illumina, str, 14, 0.15)
		},
		"heavy stutter": func(m sim.Maker) (string, []string) {
			str := locus(m, "CA")
			return str(25), stuttering(m, 2000, sim.Illumina, str, 25, 0.45)
		},
		"an error of one strand": oneStrandErrs,
		"degenerate primers": func(m sim.Maker) (string, []string) {
			seq := m.DNA(300)
			return seq, m.Reads(2000, sim.Illumina, func() string {
				places := slices.DeleteFunc([]int{3, 8, 19, 282, 290}, func(int) bool { return m.IntN(2) == 0 })
				return sim.Change(seq, places...)
			})
		},
		"ragged ends": func(m sim.Maker) (string, []string) {
			seq := m.DNA(400)
			return seq, m.Reads(1000, sim.HiFi, func() string { return m.DNA(m.IntN(10)) + seq[m.IntN(20):400-m.IntN(20)] + m.DNA(m.IntN(10)) })
		},
		"fragments": func(m sim.Maker) (string, []string) {
			seq := m.DNA(900)
			return seq, slices.Concat(m.Of(200, sim.Nanopore, seq), m.Of(60, sim.Nanopore, seq[:450]),
				m.Reads(100, sim.Nanopore, func() string { return seq[m.IntN(400) : 900-m.IntN(200)] }))
		},
		"every read twice": func(m sim.Maker) (string, []string) {
			seq := m.DNA(600)
			return seq, slices.Repeat(m.Of(100, sim.Nanopore, seq), 2)
		},
		"every accurate read five times": func(m sim.Maker) (string, []string) {
			seq := m.DNA(250)
			return seq, slices.Repeat(m.Of(200, sim.Illumina, seq), 5)
		},
		"some reads many times": func(m sim.Maker) (string, []string) {
			seq := m.DNA(600)
			reads := m.Of(200, sim.Nanopore, seq)
			return seq, slices.Concat(reads, slices.Repeat(reads[:3], 12))
		},
		"a long homopolymer": func(m sim.Maker) (string, []string) {
			seq := locus(m, "A")(14)
			return seq, m.Of(2000, sim.Instrument{Substitution: 0.001, Deletion: 0.004, Insertion: 0.004, BothStrands: true}, seq)
		},
		"poor reads among good": func(m sim.Maker) (string, []string) {
			seq := m.DNA(1000)
			return seq, slices.Concat(m.Of(400, sim.HiFi, seq), m.Of(40, sim.Nanopore, seq))
		},
	} {
		t.Run(name, func(t *testing.T) {
			eachSeed(t, func(t *testing.T, m sim.Maker) {
				molecule, reads := simulate(m)
				wantVariants(t, runOf(reads).find(t, variant.Options{}), 25, molecule)
			})
		})
	}
}
