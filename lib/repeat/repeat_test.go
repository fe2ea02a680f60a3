package repeat

import (
	"math/rand/v2"
	"strings"
	"testing"

	"wad/internal/simulate"
)

func TestAllelesAreWrittenAsPeopleWriteThem(t *testing.T) {
	for name, c := range map[string]struct {
		motif   string
		alleles []string
		units   []int
	}{
		"interruptions":         {"CGG", []string{"[CGG]10 AGG [CGG]9 AGG [CGG]9", "[CGG]9 AGG [CGG]300"}, []int{28, 309}},
		"evenly spaced ones":    {"CGG", []string{"[CGG]9 AGG [CGG]9 AGG [CGG]9 AGG [CGG]9 AGG [CGG]9"}, []int{45}},
		"a lone changed unit":   {"TCTA", []string{"[TCTA]2 [TCTG]1 [TCTA]11", "[TCTA]14"}, []int{13, 14}},
		"a compound repeat":     {"TCTA", []string{"[TCTA]1 [TCTG]4 [TCTA]11", "[TCTA]1 [TCTG]1 [TCTA]14"}, []int{12, 15}},
		"another motif":         {"AAGGG", []string{"[AAAAG]11", "[AAGGG]400"}, []int{0, 400}},
		"a part of a unit":      {"AATG", []string{"[AATG]6 ATG [AATG]3", "[AATG]6"}, []int{9, 6}},
		"two motifs of a size":  {"CAG", []string{"[CAG]17 CAACAGCCGCCA [CCG]7", "[CAG]45 CAACAGCCGCCA [CCG]10"}, []int{17, 45}},
		"three motifs":          {"CCTG", []string{"[TG]20 [TCTG]9 [CCTG]70"}, []int{70}},
		"a homopolymer":         {"A", []string{"[A]14", "[A]9"}, []int{14, 9}},
		"two repeats far apart": {"GATA", []string{"[GATA]12 CTTGACCTGCAGTTCGCATGCTAGGCTCACT [GATA]8"}, []int{20}},
		"a long motif":          {"CCCCGCCCCGCG", []string{"[CCCCGCCCCGCG]3", "[CCCCGCCCCGCG]60"}, []int{3, 60}},
		"a motif full of runs":  {"AAAAAAAAAC", []string{"[AAAAAAAAAC]20"}, []int{20}},
		"a slight run between":  {"CGG", []string{"[CGG]10 AGGCGGAGG [CGG]9"}, []int{19}},
		"unknown bases":         {"CAG", []string{"[CAG]9 NNRN [CAG]9"}, []int{18}},
	} {
		var seqs []string
		for _, allele := range c.alleles {
			seqs = append(seqs, left+spell(allele)+right)
		}
		locus := locusOf(seqs...)
		if locus == nil || locus.Motifs()[0] != c.motif {
			t.Errorf("%s: the locus is %v, want the motif %s", name, locus, c.motif)
			continue
		}
		for i, seq := range seqs {
			if s := locus.Describe([]byte(seq)); s.String() != c.alleles[i] || s.Units(0) != c.units[i] || s.Start != len(left) {
				t.Errorf("%s: got %s with %d units from base %d, want %s with %d", name, s, s.Units(0), s.Start, c.alleles[i], c.units[i])
			}
		}
	}
}

func TestLongFlanksHideNoSecondRepeat(t *testing.T) {
	rng := rand.New(rand.NewPCG(6, 6))
	for _, want := range []string{"[CAG]17 CAACAGCCGCCA [CCG]7", "[CGG]7 TGGCGGCTGTTG [CTG]17"} {
		for range 20 {
			seq := simulate.RandomDNA(rng, 1000) + "TT" + spell(want) + "AA" + simulate.RandomDNA(rng, 1000)
			if got := locusOf(seq).Describe([]byte(seq)); !strings.Contains(got.String(), want[:len(want)/2]) || got.Len() < len(spell(want)) {
				t.Fatalf("got %s, want %s", got, want)
			}
		}
	}
}

func TestAMotifHasOnePhaseInAStructure(t *testing.T) {
	// Part of D21S11, where TAGA is both a phase of GATA and a changed copy of CAGA.
	seq := left + spell("[TAGA]2 C [GATA]12 TG [GATA]2 GAT [GATA]4 [TAGA]3 [CAGA]6 [TAGA]4") + right
	locus := locusOf(seq)
	s := locus.Describe([]byte(seq))
	for _, run := range s.Runs {
		if main := locus.Motifs()[0]; !run.bare && run.Bases != main && sameCycle(run.Bases, main) {
			t.Fatalf("%s has %s in two phases", s, main)
		}
	}
}

func TestAShortRepeatWithinAMotifDoesNotHideIt(t *testing.T) {
	seq := left + "CACCTGGACACACA" + "CACCTAGACACACA" + "CACCTAGACACACA" + "CTCCTGGACACACA" + "CACCTAGACACACA" + right
	if locus := locusOf(seq); locus == nil || len(locus.Motifs()[0]) != 14 {
		t.Errorf("the locus is %v", locus)
	}
}

func TestARunOfAChangedUnitGetsItsOwnMotif(t *testing.T) {
	motifs := locusOf(left + spell("[TAGA]13 [CAGA]3 [TAGA]1") + "TACATG" + right).Motifs()
	if strings.Join(motifs, " ") != "TAGA CAGA" {
		t.Errorf("the motifs are %v", motifs)
	}
}

func TestSlightRepeatsNearbyAreLeftOut(t *testing.T) {
	for _, after := range []string{"TTTTTTTTT", "GCTTAAGAGAGAG", right + "TTTTTTTTTTTTT", "GAAAC"} {
		seq := left + spell("[GATAC]12") + after + right
		if got := locusOf(seq).Describe([]byte(seq)).String(); got != "[GATAC]12" {
			t.Errorf("before %s: got %s", after, got)
		}
	}
}

func TestThePhaseIsThatOfTheShortestDescription(t *testing.T) {
	// In the customary phase, CAG, each run would have a copy less and two loose ends.
	const want = "[AGC]9 TTT [AGC]9"
	seq := left + spell(want) + right
	if got := locusOf(seq).Describe([]byte(seq)).String(); got != want {
		t.Errorf("got %s, want %s", got, want)
	}
	// Here all three phases tie.
	if got := locusOf(left + "G" + spell("[CGG]20") + "C" + right).Motifs()[0]; got != "CGG" {
		t.Errorf("the motif is %s, want CGG", got)
	}
}

func TestMotifsOfAnyLengthAreFound(t *testing.T) {
	rng := rand.New(rand.NewPCG(1, 1))
	for _, length := range []int{1, 2, 3, 4, 5, 6, 7, 9, 12, 13, 20, 33, 64, 100, 171, 500} {
		for range 20 {
			motif, copies := randomMotif(rng, length), 3+24/length+rng.IntN(30)
			seq := left + strings.Repeat(motif, copies) + right
			locus := locusOf(seq)
			if locus == nil || !sameCycle(locus.Motifs()[0], motif) {
				t.Fatalf("%s: the locus is %v, want %s", seq, locus, motif)
			}
			// A flank may by chance go on with the motif.
			if units := locus.Describe([]byte(seq)).Units(0); units < copies || units > copies+max(1, 8/length) {
				t.Errorf("%s: %d units of %s, want %d", seq, units, motif, copies)
			}
		}
	}
}

func TestTheCopiesOfALongMotifMayAllDiffer(t *testing.T) {
	rng := rand.New(rand.NewPCG(2, 2))
	const tries = 40
	for _, length := range []int{15, 30, 60, 120} {
		good := 0
		for range tries {
			motif, copies := randomMotif(rng, length), 8+rng.IntN(40)
			seq := simulate.RandomDNA(rng, 80) + worn(rng, strings.Repeat(motif, copies), 0.1) + simulate.RandomDNA(rng, 80)
			if locus := locusOf(seq); locus != nil {
				if off := locus.Describe([]byte(seq)).Units(0) - copies; max(off, -off) <= 1+copies/10 {
					good++
				}
			}
		}
		if good < tries*9/10 {
			t.Errorf("motifs of %d bases: the units are right in %d of %d", length, good, tries)
		}
	}
}

func TestALongWornRepeatKeepsItsShortMotif(t *testing.T) {
	rng := rand.New(rand.NewPCG(3, 3))
	for _, motif := range []string{"AC", "CGG", "AAAG", "AAGGG", "GGGGCC"} {
		for _, share := range []float64{0.005, 0.03, 0.08} {
			seq := left + worn(rng, strings.Repeat(motif, 6000/len(motif)), share) + right
			locus := locusOf(seq)
			s := locus.Describe([]byte(seq))
			// Each change costs a few words, and nothing else does.
			if !sameCycle(locus.Motifs()[0], motif) || s.Len() < 5900 || len(s.Runs) > int(2*share*6000) {
				t.Errorf("%s with %v changed: %d bases in %d runs of %v", motif, share, s.Len(), len(s.Runs), locus.Motifs())
			}
		}
	}
}

func TestOtherDNAHasNoLocus(t *testing.T) {
	rng := rand.New(rand.NewPCG(4, 4))
	for _, length := range []int{0, 5, 100, 250, 1500, 20000} {
		found := 0
		for range 100 {
			if locusOf(simulate.RandomDNA(rng, length)) != nil {
				found++
			}
		}
		if found > 1 {
			t.Errorf("%d of 100 random sequences of %d bases are repeats", found, length)
		}
	}
	species := []string{simulate.RandomDNA(rng, 120) + "TGGGGGGGGGGGGT" + simulate.RandomDNA(rng, 120)}
	for range 20 {
		species = append(species, simulate.RandomDNA(rng, 253))
	}
	if locusOf(species[0]) == nil || locusOf(species...) != nil {
		t.Error("a run of G should make a repeat of one sequence, and not of twenty others with it")
	}
	if locusOf() != nil || locusOf(strings.Repeat("N", 100)) != nil {
		t.Error("nothing is a repeat")
	}
}

func TestACopyIsTheNearestStartOfTheSequence(t *testing.T) {
	rng := rand.New(rand.NewPCG(5, 5))
	for range 2000 {
		motif := simulate.RandomDNA(rng, 7+rng.IntN(40))
		seq := worn(rng, motif, 0.12) + simulate.RandomDNA(rng, rng.IntN(10))
		// The last row of the edit table, by the book.
		row := make([]int, len(seq)+1)
		for j := range row {
			row[j] = j
		}
		for i := range len(motif) {
			corner := row[0]
			row[0]++
			for j := range len(seq) {
				if motif[i] != seq[j] {
					corner++
				}
				corner, row[j+1] = row[j+1], min(corner, row[j]+1, row[j+1]+1)
			}
		}
		least := row[0]
		for _, edits := range row {
			least = min(least, edits)
		}
		bases, edits := (&matcher{motif: motif}).match(seq)
		if bases > 0 && (edits != least || row[bases] != least || least > len(motif)/basesPerEdit) ||
			bases == 0 && least <= min(freeEdits, len(motif)/basesPerEdit) {
			t.Fatalf("%s in %s: %d bases with %d edits, where the least is %d", motif, seq, bases, edits, least)
		}
	}
}

func TestAWornMinisatelliteHasOneMotifOfItsOwnLength(t *testing.T) {
	rng := rand.New(rand.NewPCG(7, 7))
	const tries = 60
	alone, exact := 0, 0
	for range tries {
		motif := randomMotif(rng, 16+rng.IntN(20))
		motifs := locusOf(left + worn(rng, strings.Repeat(motif, 100), 0.08) + right).Motifs()
		if len(motifs) == 1 {
			alone++
		}
		if sameCycle(motifs[0], motif) {
			exact++
		}
	}
	if min(alone, exact) < tries*9/10 {
		t.Errorf("of %d loci, %d have one motif and %d the right one", tries, alone, exact)
	}
}

func TestALongMotifStartsWithItsRepeatAndIsItsCommonestCopy(t *testing.T) {
	const motif = "GATTCCAGGTACCTGAATCGGCATAGCA"
	// The longest stretch of one period is that of a variant, and starts after an inserted base.
	variant := motif[:20] + "T" + motif[21:]
	broken := motif[:9] + "A" + motif[9:]
	seq := left + motif + broken + motif + motif + broken + strings.Repeat(variant, 5) + broken + motif + motif + motif + right
	locus := locusOf(seq)
	if s := locus.Describe([]byte(seq)); locus.Motifs()[0] != motif || s.Start != len(left) || s.Units(0) != 14 {
		t.Errorf("got %v, and from base %d %s", locus.Motifs(), s.Start, s)
	}
}

func TestALoneCopyFarAwayIsNoRepeat(t *testing.T) {
	const motif = "GATTCCAGGTACCTGAATCGGCATAGCA"
	seq := left + strings.Repeat(motif, 5) + right + "TCGATTACAGTCGTAGCTAACCGTGTCAGT" + motif + left
	if got := locusOf(seq).Describe([]byte(seq)).String(); got != "["+motif+"]5" {
		t.Errorf("got %s", got)
	}
}
