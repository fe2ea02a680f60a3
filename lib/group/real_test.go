package group

import (
	"math/rand/v2"
	"slices"
	"testing"

	"wad/lib/group/internal/testreads"
)

var leastAccuracy = map[string]float64{
	"strseq": 0.97, "repeat_alleles": 0.97, "ont_tr_loci": 0.97, "ont_tb": 0.97, "ont_polio": 0.97, "ont_rna": 0.97,
	"hifi_16s_mock": 0.97, "hifi_flu": 0.97, "hifi_str_loci": 0.97, "str_reads": 0.98, "ont_single": 0.9,
	"amplicon_otus": 0.9, "logs_openssh": 0.8,
}

func TestRealSets(t *testing.T) {
	for name, least := range leastAccuracy {
		t.Run(name, func(t *testing.T) {
			t.Parallel()
			s := realSet(t, name)
			whole := s.find(t, Options{})
			accuracy := s.accuracy(t, whole.Records)
			if accuracy < least || whole.Weak {
				t.Errorf("accuracy %.3f, want %v; weak: %v", accuracy, least, whole.Weak)
			}
			if sampled := s.accuracy(t, s.findFrom(t, Options{}, len(s.seqs)/10).Records); sampled < accuracy-0.02 {
				t.Errorf("accuracy %.3f from a first sample of a tenth, and %.3f otherwise", sampled, accuracy)
			}
			if half := s.oneIn(2); half.accuracy(t, half.find(t, Options{}).Records) < least-0.03 {
				t.Error("half of the set scores much worse")
			}
			if s.text {
				return
			}
			order := rand.New(rand.NewPCG(1, 0)).Perm(len(s.seqs))
			var turned set
			for _, i := range order {
				turned.add("", testreads.OtherStrand(s.seqs[i]))
			}
			for i, a := range turned.find(t, Options{}).Records {
				if a != whole.Records[order[i]] {
					t.Fatalf("shuffled and on the other strand, record %d is %v and not %v",
						order[i], a, whole.Records[order[i]])
				}
			}
		})
	}
}

func TestPartsAndMixturesOfRealSets(t *testing.T) {
	for name, c := range map[string]struct {
		make  func(t *testing.T) set
		least float64
	}{
		"loci of one or two records": {func(t *testing.T) set { return realSet(t, "repeat_alleles").oneIn(4) }, 0.88},
		"accurate and noisy": {func(t *testing.T) set {
			return realSet(t, "hifi_16s_mock").oneIn(2).plus(realSet(t, "ont_rna").oneIn(2))
		}, 0.95},
		"related and unrelated": {func(t *testing.T) set {
			return realSet(t, "amplicon_otus").oneIn(2).plus(realSet(t, "ont_polio").oneIn(3))
		}, 0.95},
		"one strand and both": {func(t *testing.T) set {
			return realSet(t, "strseq").plus(realSet(t, "hifi_flu"))
		}, 0.95},
	} {
		t.Run(name, func(t *testing.T) {
			t.Parallel()
			s := c.make(t)
			if accuracy := s.accuracy(t, s.find(t, Options{}).Records); accuracy < c.least {
				t.Errorf("accuracy %.3f, want %v", accuracy, c.least)
			}
		})
	}
}

func TestSetsWithoutGroupsAreWeak(t *testing.T) {
	for _, name := range []string{"crispr_repeats", "proteins", "splice"} {
		if r := realSet(t, name).find(t, Options{}); !r.Weak {
			t.Errorf("%s is not weak, at a score of %.2f", name, r.Score)
		}
	}
}

func TestNoisyRelativesDrawAUsefulHint(t *testing.T) {
	s := realSet(t, "ont_16s_mock")
	r := s.find(t, Options{})
	if r.Finer > 0 {
		r = s.find(t, Options{Similarity: r.Finer})
	}
	if accuracy := s.accuracy(t, r.Records); accuracy < 0.55 {
		t.Errorf("accuracy %.3f at similarity %v", accuracy, r.Similarity)
	}
}

func TestSavedGroupsTakeTheirOwnReadsOnly(t *testing.T) {
	half, rest := realSet(t, "ont_polio").split(2)
	records := rest.plus(realSet(t, "ont_tb")).assign(t, &half.find(t, Options{}).Model)
	if accuracy := rest.accuracy(t, records[:len(rest.seqs)]); accuracy < 0.97 {
		t.Errorf("accuracy %.3f", accuracy)
	}
	if slices.Max(groupsOf(records[len(rest.seqs):])) != Noise {
		t.Error("a read of another organism was taken in")
	}
}

// Some of these loci have repeats that are each other's reverse complement.
func TestSavedGroupsOfOneStrandTakeReadsOfTheOther(t *testing.T) {
	half, rest := realSet(t, "strseq").split(2)
	model := &half.find(t, Options{}).Model
	want := rest.assign(t, model)
	for i, seq := range rest.seqs {
		rest.seqs[i] = testreads.OtherStrand(seq)
	}
	wrong := 0
	for i, a := range rest.assign(t, model) {
		if a.Group != want[i].Group || a.Group != Noise && a.Reverse == want[i].Reverse {
			wrong++
		}
	}
	if wrong > len(want)/50 || rest.accuracy(t, want) < 0.97 {
		t.Errorf("%d of %d reads are placed otherwise; accuracy %.3f", wrong, len(want), rest.accuracy(t, want))
	}
}
