package group

import (
	"fmt"
	"slices"
	"strings"
	"testing"

	"wad/internal/simulate"
	"wad/lib/group/internal/testreads"
)

func TestOneAmpliconIsOneGroup(t *testing.T) {
	lengths, depths := []int{150, 400, 1500}, []int{12, 200}
	if testing.Short() {
		lengths, depths = []int{250}, []int{40}
	}
	for _, length := range lengths {
		for _, depth := range depths {
			for i, rate := range []float64{0.001, 0.005, 0.02, 0.05, 0.08, 0.12} {
				s := newSequencer(uint64(length + i))
				s.read("", s.Random(length), depth, rate)
				r := s.find(t, Options{})
				if len(r.Groups) != 1 || s.accuracy(t, r.Records) < 0.9 || r.Weak || r.Finer > 0 {
					t.Errorf("%d reads of %d bases at %v errors: %d groups, share %.2f, score %.2f, hint %v",
						depth, length, rate, len(r.Groups), s.accuracy(t, r.Records), r.Score, r.Finer)
				}
			}
		}
	}
}

func TestSmallGroupsSurviveBesideALargeOneAndJunkIsNoise(t *testing.T) {
	for _, rate := range []float64{0.003, 0.06} {
		s := newSequencer(1)
		s.read("large", s.Random(300), 1000, rate)
		for i := range 20 {
			s.read(fmt.Sprint(i), s.Random(300), 5, rate)
		}
		s.junk(50, 300)
		for _, first := range []int{firstSample, 100} {
			if r := s.findFrom(t, Options{}, first); s.accuracy(t, r.Records) != 1 || len(r.Groups) != 21 {
				t.Errorf("at %v errors from a sample of %d: %d groups, accuracy %v",
					rate, first, len(r.Groups), s.accuracy(t, r.Records))
			}
		}
	}
}

func TestARareRelativeOfADeepAmpliconIsFound(t *testing.T) {
	for _, c := range []struct{ apart, rate float64 }{{0.05, 0.003}, {0.12, 0.03}} {
		s := newSequencer(1)
		template := s.Random(500)
		s.read("common", template, 1500, c.rate)
		s.read("rare", s.Mutate(template, c.apart), 8, c.rate)
		if r := s.findFrom(t, Options{}, 200); len(r.Groups) != 2 || r.Groups[1].Reads != 8 {
			t.Errorf("%v apart at %v errors: %d groups", c.apart, c.rate, len(r.Groups))
		}
	}
}

func TestARareRelativeIsFoundAmongManyBadReads(t *testing.T) {
	s := newSequencer(1)
	template := s.Random(300)
	for range 10_000 {
		s.read("common", template, 1, 0.04*s.Float64())
	}
	s.read("rare", s.Mutate(template, 0.1), 10, 0.005)
	if r := s.findFrom(t, Options{}, 200); len(r.Groups) != 2 || r.Groups[1].Reads != 10 {
		t.Errorf("%d groups", len(r.Groups))
	}
}

func TestChimerasJoinNoGroups(t *testing.T) {
	for _, rate := range []float64{0.003, 0.06} {
		s := newSequencer(2)
		a, b := s.Random(500), s.Random(500)
		s.read("a", a, 100, rate)
		s.read("b", b, 100, rate)
		pure := s.set
		for at := 10; at < 500; at += 16 {
			s.read("chimera", slices.Concat(a[:at], b[at:]), 1, rate)
		}
		if accuracy := pure.accuracy(t, s.find(t, Options{}).Records[:200]); accuracy != 1 {
			t.Errorf("at %v errors the parents' accuracy is %v", rate, accuracy)
		}
	}
}

// The sample of a deep group gains its chimeras round after round, and few of its good reads.
func TestADeepGroupStaysDeepThroughManyRounds(t *testing.T) {
	s := newSequencer(3)
	a, b := s.Random(200), s.Random(200)
	s.read("a", a, 16_000, 0.05)
	s.read("b", b, 16_000, 0.05)
	for range 1600 {
		at := 40 + s.IntN(120)
		s.read("chimera", slices.Concat(a[:at], s.Random(200-at)), 1, 0.05)
	}
	all := s.findFrom(t, Options{}, 128)
	bothWhole := len(all.Groups) >= 2 && all.Groups[1].Reads == 16_000
	if !bothWhole || len(all.Groups) > 3 || all.Sampled > len(s.seqs)/20 || all.Weak {
		t.Errorf("%d groups from a sample of %d, at a score of %.2f", len(all.Groups), all.Sampled, all.Score)
	}
}

// Junk is never passed over, so it comes to be nearly all of the sample.
func TestJunkInTheSampleHidesNeitherStrandsNorRelatives(t *testing.T) {
	s := newSequencer(4)
	template := s.Random(300)
	s.read("a", template, 10_000, 0.01)
	s.read("b", s.Mutate(template, 0.06), 10_000, 0.01)
	s.junk(12_000, 300)
	r := s.findFrom(t, Options{}, 128)
	if accuracy := s.accuracy(t, r.Records); !r.BothStrands || len(r.Groups) != 2 || accuracy < 0.99 {
		t.Errorf("both strands: %v; %d groups, accuracy %.3f", r.BothStrands, len(r.Groups), accuracy)
	}
}

func TestUnrelatedSequencesGiveNoGroup(t *testing.T) {
	for _, length := range []int{30, 80, 300, 2000} {
		for _, count := range []int{2, 10, 300} {
			s := newSequencer(uint64(length))
			s.junk(count, length)
			if r := s.find(t, Options{}); len(r.Groups) > 0 {
				t.Errorf("%d sequences of %d bases give %d groups", count, length, len(r.Groups))
			}
		}
	}
}

func TestASharedRepeatOrAdapterMakesNoGroup(t *testing.T) {
	s := newSequencer(1)
	before, after := s.Random(40), s.Random(40)
	for i := range 100 {
		s.read(fmt.Sprint(i), slices.Concat(before, s.Random(150), after), 1, 0.01)
	}
	if r := s.find(t, Options{}); len(r.Groups) > 0 {
		t.Errorf("adapters give %d groups", len(r.Groups))
	}
	// Most loci have one read here, as in the first round of a very wide run.
	thin := simulated(t, simulate.Config{Kind: simulate.Wide, Seed: 1, Reads: 100_000})
	thin.seqs, thin.labels = thin.seqs[:1000], thin.labels[:1000]
	if r := thin.find(t, Options{Sizes: slices.Repeat([]int64{50}, 1000)}); r.Weak {
		t.Errorf("abundant sequences are taken for noise: score %.2f", r.Score)
	}
	for _, first := range []int{firstSample, 300} {
		if accuracy := thin.accuracy(t, thin.findFrom(t, Options{}, first).Records); accuracy < 0.9 {
			t.Errorf("loci that share motifs, from a sample of %d: accuracy %.3f", first, accuracy)
		}
	}
}

// community has species at every depth of a tree, no two less than apart, and unequal in number.
func community(seed uint64, species, length int, apart, rate float64) set {
	s := newSequencer(seed)
	templates := [][]byte{s.Random(length)}
	for len(templates) < species {
		templates = append(templates, s.Mutate(templates[s.IntN(len(templates))], apart*(1+4*s.Float64()*s.Float64())))
	}
	for i, template := range templates {
		s.read(fmt.Sprint(i), template, 3+150/(1+s.IntN(species)), rate*(0.5+s.Float64()))
	}
	return s.set
}

func TestRelativesAtEveryDepth(t *testing.T) {
	for _, c := range []struct{ apart, rate float64 }{{0.03, 0.002}, {0.08, 0.03}} {
		s := community(3, 25, 600, c.apart, c.rate)
		for _, first := range []int{firstSample, 100} {
			if accuracy := s.accuracy(t, s.findFrom(t, Options{}, first).Records); accuracy < 0.97 {
				t.Errorf("species %v apart at %v errors, from a sample of %d: accuracy %.3f",
					c.apart, c.rate, first, accuracy)
			}
		}
	}
}

func TestWholeRuns(t *testing.T) {
	if testing.Short() {
		t.Skip("skipped: whole runs are left out by -short")
	}
	// With one seed for both, the loci's flanks would be pieces of the amplicons.
	deep := simulated(t, simulate.Config{Kind: simulate.Deep, Seed: 2, Reads: 10_000})
	wide := simulated(t, simulate.Config{Kind: simulate.Wide, Seed: 3, Reads: 4000})
	s := deep.plus(wide)
	r := s.findFrom(t, Options{}, 500)
	a, b := deep.accuracy(t, r.Records[:len(deep.seqs)]), wide.accuracy(t, r.Records[len(deep.seqs):])
	if a < 0.97 || b < 0.97 {
		t.Errorf("accuracy %.3f on the deep part and %.3f on the wide", a, b)
	}
	if r.Sampled > len(wide.seqs)+len(deep.seqs)/3 {
		t.Errorf("the sample holds %d reads", r.Sampled)
	}
	r = deep.findFrom(t, Options{}, 500)
	reads, grouped := map[string]int{}, map[string]bool{}
	for i, label := range deep.labels {
		reads[label]++
		if g := r.Records[i].Group; g != Noise && strings.HasPrefix(label, "junk") {
			t.Errorf("%s is in a group", label)
		} else if g != Noise && s.labels[r.Groups[g].Medoid] == label {
			grouped[label] = true
		}
	}
	for label, count := range reads {
		if count > 2 && !grouped[label] {
			t.Errorf("%s, with %d reads, has no group", label, count)
		}
	}
}

func TestProteinsAndText(t *testing.T) {
	proteins := simulated(t, simulate.Config{
		Kind: simulate.Proteins, Seed: 1, Reads: 100, Loci: 8, Length: 200, ErrorRate: 0.1,
	})
	logs := simulated(t, simulate.Config{Kind: simulate.Logs, Seed: 1, Reads: 300, Loci: 1, Length: 1})
	logs.text = true
	for alphabet, s := range map[Alphabet]set{Protein: proteins, Text: logs} {
		if r := s.find(t, Options{}); r.Alphabet != alphabet || r.BothStrands || s.accuracy(t, r.Records) < 0.7 {
			t.Errorf("%s was taken for %s, with accuracy %.3f", alphabet, r.Alphabet, s.accuracy(t, r.Records))
		}
	}
}

// cutUp adds pieces of a molecule, as a rapid kit makes them: each runs from a random place to one end.
func (s *sequencer) cutUp(label string, molecule []byte, count int, rate float64) {
	for range count {
		at := 300 + s.IntN(len(molecule)-600)
		s.read(label, [][]byte{molecule[:at], molecule[at:]}[s.IntN(2)], 1, rate)
	}
}

func TestPiecesOfOneAmpliconAreOneGroup(t *testing.T) {
	s := newSequencer(5)
	s.cutUp("a", s.Random(4000), 120, 0.04)
	s.cutUp("b", s.Random(3000), 60, 0.04)
	s.read("whole", s.Random(800), 20, 0.04)
	r := s.find(t, Options{})
	if len(r.Groups) != 3 || s.accuracy(t, r.Records) < 0.99 || r.Finer > 0 || r.Weak || r.DifferAtEnds {
		t.Errorf("%d groups, accuracy %.3f, hint %v, score %.2f",
			len(r.Groups), s.accuracy(t, r.Records), r.Finer, r.Score)
	}
	if !slices.EqualFunc(s.assign(t, &r.Model), r.Records, func(a, b Assignment) bool {
		return a.Group == b.Group && a.Reverse == b.Reverse
	}) {
		t.Error("the saved groups place the reads otherwise")
	}
	if finer := s.find(t, Options{Similarity: 0.8}); len(finer.Groups) < 5 {
		t.Errorf("a higher cut gives %d groups", len(finer.Groups))
	}
}

func TestRelativesAreFoundBesideAnyDepth(t *testing.T) {
	for _, depth := range []int{200, 2000, 10_000} {
		s := newSequencer(6)
		common := s.Random(250)
		for i := range 5 {
			relative := slices.Clone(common)
			for at := 3 + 4*i; at < len(relative); at += 25 {
				relative[at] = testreads.OtherStrand(relative[at : at+1])[0]
			}
			s.read(fmt.Sprint(i), relative, 50, 0.005)
		}
		s.read("common", common, depth, 0.005)
		if r := s.find(t, Options{}); len(r.Groups) != 6 || s.accuracy(t, r.Records) < 0.99 {
			t.Errorf("beside %d reads: %d groups", depth, len(r.Groups))
		}
	}
}

func TestUnrelatedReadsOfFewLettersGiveNoGroup(t *testing.T) {
	for _, letters := range []string{"AT", "AG", "AAAAATTTTTCG"} {
		s := newSequencer(7)
		for range 200 {
			seq := make([]byte, 200)
			for i := range seq {
				seq[i] = letters[s.IntN(len(letters))]
			}
			s.add("", seq)
		}
		if r := s.find(t, Options{}); len(r.Groups) > 0 {
			t.Errorf("%s gives %d groups", letters, len(r.Groups))
		}
	}
}

func TestBarcodesThatWereLeftOnAreNoticed(t *testing.T) {
	for _, barcodes := range []int{1, 4} {
		s := newSequencer(8)
		amplicons := [][]byte{s.Random(100), s.Random(120), s.Random(140)}
		for range barcodes {
			before, after := s.Random(24), s.Random(24)
			for i, amplicon := range amplicons {
				s.read(fmt.Sprint(i), slices.Concat(before, amplicon, after), 20, 0.003)
			}
		}
		if r := s.find(t, Options{}); r.DifferAtEnds != (len(r.Groups) > len(amplicons)) {
			t.Errorf("%d barcodes give %d groups, and DifferAtEnds is %v", barcodes, len(r.Groups), r.DifferAtEnds)
		}
	}
}

func TestOnePoorReadOfTheOtherStrandJoinsItsGroup(t *testing.T) {
	s := newSequencer(10)
	molecule := s.Random(300)
	for _, seq := range s.Of(molecule, 100, 0.005) {
		s.add("", seq)
	}
	s.add("", testreads.OtherStrand(s.Mutate(molecule, 0.03)))
	if r := s.find(t, Options{}); r.Records[100].Group != 0 || !r.Records[100].Reverse {
		t.Errorf("got %+v", r.Records[100])
	}
}

func TestAFewGroupsAmongMuchJunkAreWeak(t *testing.T) {
	s := newSequencer(11)
	s.read("", s.Random(300), 20, 0.02)
	s.junk(60, 300)
	if r := s.find(t, Options{}); len(r.Groups) != 1 || !r.Weak {
		t.Errorf("%d groups, at a score of %.2f", len(r.Groups), r.Score)
	}
}

func TestOnlyALargeGroupOfEvenLengthsIsSaidToHaveParts(t *testing.T) {
	for name, c := range map[string]struct {
		others, mostLost int
		want             bool
	}{"large": {0, 1, true}, "small": {600, 1, false}, "uneven": {0, 200, false}} {
		s := newSequencer(12)
		molecule := s.Random(600)
		for _, relative := range [][]byte{molecule, s.Mutate(molecule, 0.05)} {
			for range 25 {
				s.read("", relative[s.IntN(c.mostLost):], 1, 0.004)
			}
		}
		s.read("", s.Random(100), c.others, 0.01)
		if r := s.find(t, Options{Similarity: 0.05}); r.Finer > 0 != c.want {
			t.Errorf("%s: the hint is %v", name, r.Finer)
		}
	}
}
