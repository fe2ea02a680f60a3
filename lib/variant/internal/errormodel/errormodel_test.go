package errormodel_test

import (
	"math"
	"strings"
	"testing"

	"wad/lib/variant/internal/errormodel"
	"wad/lib/variant/internal/pileup"
	sim "wad/lib/variant/internal/testreads"
)

const aToG = pileup.Class(2)

func near(got, want, factor float64) bool { return got > want/factor && got < want*factor }

func TestRatesAreThoseOfTheInstrumentDespiteAVariant(t *testing.T) {
	m := sim.New(1)
	seq := m.DNA(1500)
	p := sim.Pile(seq, m.Rows(300, sim.Illumina, seq), m.Rows(200, sim.Illumina, sim.Change(seq, 100, 200, 300, 400, 500, 600, 700, 800, 900)))
	model := errormodel.Learn([]*pileup.Pile{p})
	if !near(model.Rates[aToG], 0.004/3, 1.3) || !near(model.PerBase, 0.004, 1.1) || model.Rates[pileup.Deletion] > 1e-4 {
		t.Errorf("got %v, and %g for each base", model.Rates, model.PerBase)
	}
	poor := sim.Pile(seq, m.Rows(100, sim.Instrument{Substitution: 0.012}, seq))
	if got := model.For(poor, poor.Sites()).Rates[aToG]; !near(got, 0.012/3, 1.4) {
		t.Errorf("a poor pile has %g", got)
	}
	noisy := errormodel.Learn([]*pileup.Pile{sim.Pile(seq, m.Rows(300, sim.Nanopore, seq))})
	if !near(noisy.Rates[pileup.Deletion+2], (1+2+3)*sim.Nanopore.Deletion, 1.4) || noisy.ShareBelowTruth(0) < 0.6 {
		t.Errorf("got %v, and the truth at %g", noisy.Rates, noisy.ShareBelowTruth(0))
	}
}

// hotPile has so many sites at which 2% of the reads err.
func hotPile(m sim.Maker, reads, sites int) *pileup.Pile {
	seq := m.DNA(800)
	var rows []pileup.Row
	for range reads {
		read := seq
		for site := range sites {
			if m.Float64() < 0.02 {
				read = sim.Change(read, 50+15*site)
			}
		}
		rows = append(rows, m.Rows(1, sim.Illumina, read)...)
	}
	return sim.Pile(seq, rows)
}

func TestHotSpotsAreLearntButOneSiteIsNotItsOwnProof(t *testing.T) {
	count := pileup.Count{Shown: [2]float64{30}, Seen: [2]float64{1000}}
	var logs [3]float64
	for i, sites := range []int{0, 1, 40} {
		logs[i] = errormodel.Learn([]*pileup.Pile{hotPile(sim.New(2), 1000, sites)}).LogErrors(aToG, count)
	}
	if logs[1] > logs[0]+1.5 || logs[2] < logs[0]+5 {
		t.Errorf("with 0, 1 and 40 hot spots, a site at 3%% has the log probabilities %.1f", logs)
	}
}

func TestSmallMixedPilesTeachNoHotSpots(t *testing.T) {
	m := sim.New(3)
	piles := []*pileup.Pile{hotPile(m, 1000, 0)}
	count := pileup.Count{Shown: [2]float64{100}, Seen: [2]float64{1000}}
	before := errormodel.Learn(piles).LogErrors(aToG, count)
	for range 60 {
		seq := m.DNA(250)
		piles = append(piles, sim.Pile(seq, m.Rows(3, sim.Perfect, seq), m.Rows(1, sim.Perfect, sim.Change(seq, 50, 80, 110, 140, 170))))
	}
	if after := errormodel.Learn(piles).LogErrors(aToG, count); after > before+2 {
		t.Errorf("the log probability rose from %.1f to %.1f", before, after)
	}
}

func TestUnsplitVariantsAreNotLearntAsErrors(t *testing.T) {
	m := sim.New(7)
	count := pileup.Count{Shown: [2]float64{6}, Seen: [2]float64{30}}
	var logs [2]float64
	for i, carriers := range []int{0, 8} {
		var piles []*pileup.Pile
		for range 20 {
			seq := m.DNA(1000)
			piles = append(piles, sim.Pile(seq, m.Rows(30-carriers, sim.HiFi, seq), m.Rows(carriers, sim.HiFi, sim.Change(seq, 200, 500, 800))))
		}
		logs[i] = errormodel.Learn(piles).LogErrors(aToG, count)
	}
	if logs[1] > logs[0]+4 {
		t.Errorf("the log probabilities are %.1f", logs)
	}
}

func TestOneStrandMayErrWhereBothMayNot(t *testing.T) {
	m := sim.New(4)
	seq := m.DNA(600)
	model := errormodel.Learn([]*pileup.Pile{sim.Pile(seq, m.Rows(300, sim.Nanopore, seq))})
	odds := func(plus, minus float64) float64 {
		c := pileup.Count{Shown: [2]float64{plus, minus}, Seen: [2]float64{15, 15}}
		return errormodel.LogVariant(c) - model.LogErrors(aToG, c) - errormodel.LogNaming(sim.Pile(seq).Template)
	}
	if one, both := odds(10, 0), odds(5, 5); one > 0 || both < 3 {
		t.Errorf("the odds of a variant are %.1f on one strand, and %.1f on both", one, both)
	}
}

func repeatPile(m sim.Maker, stutter float64) *pileup.Pile {
	left, right := m.DNA(50)+"CC", "CC"+m.DNA(50)
	var rows []pileup.Row
	for range 80 {
		rows = append(rows, m.Rows(1, sim.Illumina, left+strings.Repeat("GATA", m.Slip(12, stutter))+right)...)
	}
	return sim.Pile(left+strings.Repeat("GATA", 12)+right, rows)
}

func TestKernelFitsStutterAndAddsUpToOne(t *testing.T) {
	p := repeatPile(sim.New(5), 0.15)
	prior := errormodel.Guess([]*pileup.Pile{p}).Prior(p.Template, &p.Tracts[0])
	fit := prior.FitOne(p.Lengths(&p.Tracts[0], 0))[0]
	k, total := prior.Kernel(fit.Shape), 0.0
	for growth := -500; growth <= 500; growth++ {
		total += k.At(growth)
	}
	if fit.Centres[0] != 0 || !near(k.At(-4)/k.At(0), 0.15, 1.6) || math.Abs(total-1) > 0.01 || !k.IsStutter(-8) || k.IsStutter(1) {
		t.Errorf("got %+v, a ratio of %g and a total of %g", fit, k.At(-4)/k.At(0), total)
	}
}

func TestManyLociTeachHowReadsSlip(t *testing.T) {
	m := sim.New(6)
	var piles []*pileup.Pile
	for range 30 {
		piles = append(piles, repeatPile(m, 0))
	}
	stutter := []pileup.Length{{Growth: -4, Weight: [2]float64{4}}, {Weight: [2]float64{20}}}
	score := func(model *errormodel.Model) float64 {
		return model.Prior(piles[0].Template, &piles[0].Tracts[0]).Fit(stutter, 0).Score
	}
	if learnt, alone := score(errormodel.Learn(piles)), score(errormodel.Learn(piles[:1])); learnt > alone-2 {
		t.Errorf("stutter scores %.1f in a run without any, and %.1f unlearnt", learnt, alone)
	}
}

func TestMainRepeatIsTheOneThatSlipsMost(t *testing.T) {
	for tract, want := range map[string]int{
		strings.Repeat("GATA", 11) + "GATCGATAGATTGATA": 4, strings.Repeat("A", 20) + "GAAAAAGAAAAA": 0, strings.Repeat("TTTC", 4) + strings.Repeat("TC", 15): 2,
	} {
		p := sim.Pile("CGTCGGCTCG" + tract + "CGCTGCGTCC")
		if got := errormodel.Guess(nil).Prior(p.Template, &p.Tracts[0]).Unit; got != want {
			t.Errorf("%s: got %d", tract, got)
		}
	}
}

func TestDiploidsMakeEvenSharesLikelierAndChimerasDoNotUndoIt(t *testing.T) {
	model := errormodel.Guess(nil)
	if model.LearnShares([][2]float64{{10, 12}, {9, 9}, {14, 11}, {8, 10}}); model.LogShares(10, 11) < 0.3 || model.LogShares(3, 100) > -0.3 {
		t.Errorf("diploids give %g", model.EvenShare)
	}
	if model.LearnShares([][2]float64{{3, 900}, {4, 900}}); model.LogShares(10, 11) < 0 {
		t.Errorf("chimeras give %g", model.EvenShare)
	}
}
