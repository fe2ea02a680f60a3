package variant_test

import (
	"context"
	"errors"
	"math"
	"reflect"
	"slices"
	"strings"
	"testing"

	"wad/lib/variant"
	sim "wad/lib/variant/internal/testreads"
)

// mixture is two samples of two loci, with stutter, a chimera, a rare molecule and junk.
func mixture(m sim.Maker) *run {
	cag, a := locus(m, "CAG"), m.DNA(300)
	b := sim.Change(a, 40, 70, 100, 130, 170, 200, 230, 260)
	return new(run).
		add(0, stuttering(m, 60, sim.HiFi, cag, 20, 0.1), m.Of(60, sim.HiFi, a), m.Of(40, sim.HiFi, b), m.Of(8, sim.HiFi, a[:150]+b[150:]), []string{m.DNA(300)}).
		add(2, stuttering(m, 50, sim.HiFi, cag, 20, 0.1), stuttering(m, 50, sim.HiFi, cag, 26, 0.1), m.Of(4, sim.HiFi, b))
}

func reasons(result *variant.Result) map[variant.Reason]int {
	counts := map[variant.Reason]int{}
	for _, a := range result.Records {
		counts[a.Reason]++
	}
	return counts
}

func TestEveryReadIsAccountedFor(t *testing.T) {
	r := mixture(sim.New(1))
	r.records[0].Size = 7
	for _, o := range []variant.Options{{}, {KeepChimeras: true}, {MinReads: 5}, {MinShare: 0.45}} {
		result := r.find(t, o)
		reads := map[[2]int]int64{}
		for i, a := range result.Records {
			if assigned := a.Reason == variant.Match || a.Reason == variant.Stutter; assigned != (a.Variant != variant.None) {
				t.Fatalf("%+v: record %d is %+v", o, i, a)
			}
			reads[[2]int{a.Variant, r.records[i].Sample}] += r.records[i].Size
		}
		last := int64(math.MaxInt64)
		for i, v := range result.Variants {
			var total, counted int64
			for _, c := range v.Calls {
				want := c.Reads
				if total += c.Reads; c.Chimera != nil && !o.KeepChimeras {
					want = 0
				}
				if counted += want; reads[[2]int{i, c.Sample}] != want || c.Reads < max(3, o.MinReads) || c.Share < o.MinShare {
					t.Errorf("%+v: variant %d has %+v, and %d reads", o, i, c, reads[[2]int{i, c.Sample}])
				}
			}
			if total > last || (counted > 0) != (v.Medoid != variant.None) || counted > 0 && result.Records[v.Medoid].Variant != i {
				t.Errorf("%+v: variant %d has %d reads after %d, and the medoid %d", o, i, total, last, v.Medoid)
			}
			last = total
		}
		if counts := reasons(result); counts[variant.Noise] == 0 || (counts[variant.Rare] > 0) != (o.MinReads > 0 || o.MinShare > 0) {
			t.Errorf("%+v: the reasons are %v", o, counts)
		}
	}
}

func TestMedoidsAndStrandsAreOfTheConsensus(t *testing.T) {
	r := mixture(sim.New(2))
	result := r.find(t, variant.Options{KeepChimeras: true})
	for _, v := range result.Variants {
		read := r.seqs[v.Medoid]
		if result.Records[v.Medoid].Reverse {
			read = sim.Turn(read)
		}
		if read != string(v.Seq) {
			t.Errorf("the medoid is\n%s, not\n%s", read, v.Seq)
		}
	}
}

func TestResultIsTheSameOnAnyThreadsAndInAnyOrder(t *testing.T) {
	r := mixture(sim.New(3))
	want := r.find(t, variant.Options{Threads: 1})
	if got := r.find(t, variant.Options{Threads: 5}); !reflect.DeepEqual(got, want) {
		t.Errorf("on five threads:\n%s", describe(got.Variants))
	}
	slices.Reverse(r.seqs)
	slices.Reverse(r.records)
	got := r.find(t, variant.Options{})
	if slices.Reverse(got.Records); describe(got.Variants) != describe(want.Variants) || !reflect.DeepEqual(got.Records, want.Records) {
		t.Errorf("backwards:\n%s\nforwards:\n%s", describe(got.Variants), describe(want.Variants))
	}
}

func TestStrandDependsOnTheSequenceAlone(t *testing.T) {
	m := sim.New(4)
	seq := m.DNA(200)
	plus, minus := runOf(m.Of(20, sim.Illumina, seq)).find(t, variant.Options{}), runOf(m.Of(20, sim.Illumina, sim.Turn(seq))).find(t, variant.Options{})
	if string(plus.Variants[0].Seq) != string(minus.Variants[0].Seq) || plus.Records[0].Reverse == minus.Records[0].Reverse {
		t.Errorf("got %s and %s", plus.Variants[0].Seq, minus.Variants[0].Seq)
	}
}

func TestChimerasNameTheirParentsAndJunction(t *testing.T) {
	eachSeed(t, func(t *testing.T, m sim.Maker) {
		a := m.DNA(400)
		b := sim.Change(a, 40, 60, 80, 100, 120, 140, 160, 240, 260, 280, 300, 320, 340, 360)
		// The second is a base from the first, which must not excuse it.
		first, second, lone := a[:200]+b[200:], a[:150]+b[150:], b[:200]+a[200:]
		r := runOf(m.Of(300, sim.Illumina, a), m.Of(200, sim.Illumina, b), m.Of(40, sim.Illumina, first), m.Of(15, sim.Illumina, second), []string{lone})
		result := r.find(t, variant.Options{})
		wantVariants(t, result, 0, a, b)
		if len(result.Variants) != 4 || result.Records[len(r.seqs)-1].Reason != variant.Chimeric {
			t.Fatalf("the lone read is %v:\n%s", result.Records[len(r.seqs)-1], describe(result.Variants))
		}
		for _, v := range result.Variants[2:] {
			c := v.Calls[0].Chimera
			if made := string(result.Variants[c.Left].Seq[:c.Junction]) + string(result.Variants[c.Right].Seq[c.Junction:]); made != string(v.Seq) {
				t.Errorf("%+v makes\n%s, not\n%s", c, made, v.Seq)
			}
		}
	})
}

func TestACommonRecombinantIsNoChimera(t *testing.T) {
	m := sim.New(5)
	a := m.DNA(400)
	b := sim.Change(a, 60, 100, 140, 260, 300, 340)
	both := a[:200] + b[200:]
	wantVariants(t, runOf(m.Of(60, sim.Illumina, a), m.Of(60, sim.Illumina, b), m.Of(50, sim.Illumina, both)).find(t, variant.Options{}), 0, a, b, both)
}

func TestPrimersCutTheConsensusAndOpenItsEnds(t *testing.T) {
	m := sim.New(6)
	forward, reverse, insert, other := m.DNA(20), m.DNA(20), m.DNA(200), m.DNA(250)
	changed := sim.Change(insert, 1)
	amplicon := func(seq string) string { return m.DNA(8) + forward + seq + sim.Turn(reverse) + m.DNA(8) }
	r := runOf(m.Reads(40, sim.HiFi, func() string { return amplicon(insert) }), m.Reads(30, sim.HiFi, func() string { return amplicon(changed) }), m.Of(20, sim.HiFi, other))
	got := r.find(t, variant.Options{Primers: []variant.PrimerPair{{m.DNA(20), m.DNA(20)}, {"N" + forward[1:], strings.ToLower(reverse)}}}).Variants
	if len(got) != 3 || string(got[0].Seq) != insert || string(got[1].Seq) != changed || got[0].Primers != 2 || !spells(got[2].Seq, other, 0) || got[2].Primers != 0 {
		t.Errorf("got\n%s", describe(got))
	}
}

func TestBarcodesDoNotPartSamples(t *testing.T) {
	m := sim.New(7)
	seq, adapter, r := m.DNA(600), m.DNA(20), new(run)
	for sample := range 3 {
		tag := adapter + m.DNA(24) + "TTAACCT"
		r.add(sample, m.Of(40, sim.Nanopore, tag+seq+sim.Turn(tag)))
	}
	if got := r.find(t, variant.Options{}).Variants; len(got) != 1 || len(got[0].Calls) != 3 {
		t.Errorf("got\n%s", describe(got))
	}
}

// panel is loci of one molecule each, but that the first have a second which differs near an end.
func panel(m sim.Maker, loci, parted int) *run {
	r := new(run)
	for i := range loci {
		seq := m.DNA(200)
		if r.add(0, m.Of(30, sim.Illumina, seq)); i < parted {
			r.add(0, m.Of(25, sim.Illumina, sim.Change(seq, 10)))
		}
	}
	return r
}

func TestEndsCountWhereTheRunShowsThemPlain(t *testing.T) {
	got := panel(sim.New(8), 12, 1).find(t, variant.Options{}).Variants
	if len(got) != 13 || !strings.Contains(got[12].Calls[0].Doubt, "near an end") {
		t.Errorf("one locus of 12 differs:\n%s", describe(got))
	}
	for _, c := range [][2]int{{12, 6}, {4, 1}} {
		if got := panel(sim.New(8), c[0], c[1]).find(t, variant.Options{}).Variants; len(got) != c[0] {
			t.Errorf("%d loci of %d differ, and give %d variants", c[1], c[0], len(got))
		}
	}
}

func TestABlendOfRareChimerasIsOne(t *testing.T) {
	m := sim.New(23)
	a := m.DNA(250)
	b := sim.Change(a, 40, 60, 80, 180, 200, 220)
	chimera := sim.Change(a[:130]+b[130:], 160)
	r := runOf(m.Of(400, sim.Illumina, a), m.Of(400, sim.Illumina, b), m.Of(2, sim.Perfect, chimera), m.Of(2, sim.Perfect, sim.Change(chimera, 140)))
	result := r.find(t, variant.Options{Grouped: true})
	if wantVariants(t, result, 0, a, b); len(result.Variants) != 3 {
		t.Errorf("got\n%s", describe(result.Variants))
	}
}

func TestRareMoleculesDoNotCloseTheEnds(t *testing.T) {
	m, r := sim.New(22), panel(sim.New(8), 12, 1)
	for range 6 {
		seq := m.DNA(200)
		r.add(0, m.Of(300, sim.Illumina, seq), m.Of(5, sim.Perfect, sim.Change(seq, 5, 15, 24)))
		for _, at := range []int{50, 90} {
			rare := sim.Change(seq, at, at+15, at+30)
			r.add(0, m.Of(12, sim.Perfect, rare), m.Of(12, sim.Perfect, sim.Change(rare, 10)))
		}
	}
	if got := r.find(t, variant.Options{}).Variants; len(got) < 13+6*4 {
		t.Errorf("got %d variants", len(got))
	}
}

func TestPlainEndsDoNotPartSamplesByWhatIsLeftOfBarcodes(t *testing.T) {
	m, r := sim.New(19), new(run)
	for sample := range 2 {
		tag := m.DNA(12)
		for _, read := range panel(sim.New(9), 12, 0).seqs {
			r.add(sample, []string{tag + read})
		}
	}
	if got := r.find(t, variant.Options{}).Variants; len(got) != 12 {
		t.Errorf("got %d variants", len(got))
	}
}

func TestAFewReadsThatDifferNearAnEndAreNoVariant(t *testing.T) {
	r := panel(sim.New(8), 12, 0)
	r.add(0, slices.Repeat([]string{sim.Change(sim.New(8).DNA(200), 10)}, 6))
	if got := r.find(t, variant.Options{}).Variants; len(got) != 12 || got[0].Calls[0].Reads != 36 {
		t.Errorf("got\n%s", describe(got))
	}
}

func TestAPoorReadWithManyGapsStillCounts(t *testing.T) {
	m := sim.New(20)
	seq := m.DNA(1500)
	r := runOf(m.Of(40, sim.Illumina, seq), m.Of(1, sim.Instrument{Deletion: 0.01, Insertion: 0.01}, seq), m.Of(1, sim.Instrument{Substitution: 0.04}, seq))
	if got := r.find(t, variant.Options{Grouped: true}).Records[40:]; got[0].Reason != variant.Match || got[1].Reason != variant.Noise {
		t.Errorf("a read with gaps and one with substitutions are %v", got)
	}
}

func TestAChimeraOfFewNoisyReadsIsFlaggedDespiteItsMistakes(t *testing.T) {
	m := sim.New(21)
	a := m.DNA(1000)
	b := a
	for at := 100; at < 950; at += 75 {
		b = sim.Change(b, at)
	}
	r := runOf(m.Of(60, sim.Nanopore, a), m.Of(60, sim.Nanopore, b), m.Of(10, sim.Nanopore, sim.Change(a[:500]+b[500:], 210, 730)))
	if got := r.find(t, variant.Options{Grouped: true}).Variants; len(got) != 3 || got[2].Calls[0].Chimera == nil {
		t.Errorf("got\n%s", describe(got))
	}
}

func TestOneDegeneratePrimerInEverySampleClosesTheEnds(t *testing.T) {
	r := new(run)
	for sample := range 3 {
		r.add(sample, panel(sim.New(9), 12, 1).seqs)
	}
	if got := r.find(t, variant.Options{}).Variants; len(got) != 12 {
		t.Errorf("got %d variants", len(got))
	}
}

func TestFewNoisyReadsBorrowTheirSpelling(t *testing.T) {
	m := sim.New(10)
	seq, r := m.DNA(800), new(run)
	own := sim.Change(seq, 300, 500)
	r.add(0, m.Of(80, sim.Nanopore, seq)).add(1, m.Of(9, sim.Nanopore, own))
	for sample := range 8 {
		r.add(2+sample, m.Of(3, sim.Nanopore, seq))
	}
	result := r.find(t, variant.Options{})
	if wantVariants(t, result, 25, seq, own); len(result.Variants[0].Calls) != 9 || result.Variants[0].Calls[8].Doubt == "" {
		t.Errorf("got\n%s", describe(result.Variants))
	}
}

func TestPoorBasesMakeNoVariant(t *testing.T) {
	m := sim.New(11)
	seq := m.DNA(250)
	r := runOf(m.Of(900, sim.Illumina, seq), m.Of(60, sim.Illumina, sim.Change(seq, 100)))
	for _, poor := range []bool{false, true} {
		for i := range r.quals {
			qual := []byte(strings.Repeat("I", 250))
			for at := range 50 {
				qual[200+at] = '+'
			}
			if poor && i >= 900 {
				qual[100] = '#'
			}
			r.quals[i] = string(qual)
		}
		if got := r.find(t, variant.Options{}).Variants; (len(got) == 1) != poor {
			t.Errorf("with poor bases %v:\n%s", poor, describe(got))
		}
	}
}

func TestSizesCountAsReads(t *testing.T) {
	m := sim.New(12)
	seq := m.DNA(250)
	r := runOf([]string{seq, sim.Change(seq, 100), sim.Change(seq, 50), m.DNA(250)})
	for i, size := range []int64{700, 300, 1, 9} {
		r.records[i].Size = size
	}
	got := r.find(t, variant.Options{}).Variants
	if len(got) != 3 || got[0].Calls[0].Reads != 701 || got[1].Calls[0].Reads != 300 || got[2].Calls[0].Reads != 9 {
		t.Errorf("got\n%s", describe(got))
	}
}

func TestMoleculesWithoutErrorsAtOneDepthAreNotOneReadRepeated(t *testing.T) {
	m := sim.New(24)
	var alleles, species []string
	ancestor := m.DNA(300)
	for i := range 5 {
		seq := m.DNA(200)
		alleles = append(alleles, seq, sim.Change(seq, 100))
		species = append(species, m.Read(ancestor, sim.Instrument{Substitution: 0.03}), sim.Change(ancestor, 50+40*i, 70+40*i))
	}
	wantVariants(t, runOf(slices.Repeat(alleles, 5)).find(t, variant.Options{}), 0, alleles...)
	wantVariants(t, runOf(slices.Repeat(species, 30)).find(t, variant.Options{}), 0, species...)
}

func TestGivenGroupsAreKeptAndTurnedToOneStrand(t *testing.T) {
	m := sim.New(13)
	a, b := m.DNA(300), m.DNA(300)
	r := runOf(m.Of(20, sim.HiFi, a), m.Of(10, sim.HiFi, b), m.Of(5, sim.HiFi, a))
	for i := range r.records {
		if r.records[i].Group = 7; i >= 30 {
			r.records[i].Group = variant.None
		}
	}
	result := r.find(t, variant.Options{Grouped: true})
	if wantVariants(t, result, 0, a, b); result.Variants[1].Group != 7 || result.Variants[0].Calls[0].Reads != 20 || reasons(result)[variant.Noise] != 5 {
		t.Errorf("%v:\n%s", reasons(result), describe(result.Variants))
	}
}

func TestReadsThatTellNoAlleleOrAnotherAreNotCounted(t *testing.T) {
	m := sim.New(14)
	cag := locus(m, "CAG")
	long := m.DNA(300) + cag(20)
	r := runOf(m.Of(40, sim.HiFi, long), m.Of(40, sim.HiFi, sim.Change(long, 250)), []string{long[:230], long[:300] + cag(200)})
	if got := r.find(t, variant.Options{}).Records[80:]; got[0].Reason != variant.Ambiguous || got[1].Reason != variant.Noise {
		t.Errorf("a fragment and a lone expansion are %v", got)
	}
}

func TestARareExpansionIsFoundWithItsRange(t *testing.T) {
	m := sim.New(15)
	cgg := locus(m, "CGG")
	got := runOf(stuttering(m, 900, sim.HiFi, cgg, 30, 0.1), m.Reads(12, sim.HiFi, func() string { return cgg(280 + m.IntN(60)) })).find(t, variant.Options{}).Variants
	if len(got) != 2 || got[0].Calls[0].Longest != 0 || got[1].Calls[0].Shortest < len(cgg(275)) || got[1].Calls[0].Longest < len(cgg(320)) {
		t.Errorf("got\n%s", describe(got))
	}
}

func TestARareMoleculeIsFoundInAPoolTooDeepToResolveWhole(t *testing.T) {
	if testing.Short() {
		t.Skip("it takes seconds")
	}
	t.Parallel()
	m := sim.New(16)
	seq := m.DNA(2000)
	rare := seq
	for at := 100; at < 1900; at += 40 {
		rare = sim.Change(rare, at)
	}
	r := runOf(m.Of(9000, sim.HiFi, seq), m.Of(4, sim.HiFi, rare))
	wantVariants(t, r.find(t, variant.Options{Grouped: true}), noisyEnds, seq, rare)
}

func TestUnknownBasesAreNeverOK(t *testing.T) {
	seq := sim.New(17).DNA(200)
	got := runOf(slices.Repeat([]string{strings.Repeat("N", 200), seq[:90] + "N" + seq[91:], ""}, 5)).find(t, variant.Options{}).Variants
	if len(got) != 1 || got[0].Calls[0].Doubt == "" {
		t.Errorf("got\n%s", describe(got))
	}
}

type failingSource struct{ *run }

var errRead = errors.New("the disk failed")

func (f failingSource) Append(seq, qual []byte, i int) ([]byte, []byte, error) {
	if i == 3 {
		return nil, nil, errRead
	}
	return f.run.Append(seq, qual, i)
}

func TestFindRefuses(t *testing.T) {
	good, errRoom := mixture(sim.New(18)), errors.New("no room")
	ended, cancel := context.WithCancel(t.Context())
	cancel()
	if _, err := variant.Find(ended, good, good.records, variant.Options{}); !errors.Is(err, context.Canceled) {
		t.Errorf("an ended context gave %v", err)
	}
	if _, err := variant.Find(t.Context(), failingSource{good}, good.records, variant.Options{}); !errors.Is(err, errRead) {
		t.Errorf("a failing source gave %v", err)
	}
	one := func(seq, qual string, size int64) *run {
		return &run{[]string{seq}, []string{qual}, []variant.Record{{Size: size}}}
	}
	for want, c := range map[string]struct {
		r *run
		o variant.Options
	}{
		"not DNA":     {r: one("MKVLAAGIVGLLLAQWERTY", "", 1)},
		"too large":   {r: one(strings.Repeat("A", variant.MaxLength+1), "", 1)},
		"3 qualities": {r: one("ACGT", "III", 1)},
		"size 0":      {r: one("ACGT", "", 0)},
		"add up":      {r: one("ACGT", "", math.MaxInt64)},
		"MinShare":    {good, variant.Options{MinShare: math.NaN()}},
		"IUPAC":       {good, variant.Options{Primers: []variant.PrimerPair{{"ACGTACGTACGT", "ACGTACGTACGJ"}}}},
		"no room":     {good, variant.Options{Reserve: func(int64) error { return errRoom }}},
	} {
		if _, err := variant.Find(t.Context(), c.r, c.r.records, c.o); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("got %v, want %q", err, want)
		}
	}
}

// FuzzFind holds that no reads, however short or odd, break a stage.
func FuzzFind(f *testing.F) {
	f.Add("ACGTACGTAC,A,,NNNN,AAAAAAAAAAAAAAAAAAAA", uint8(3))
	f.Add(strings.Repeat("CAG", 20)+","+strings.Repeat("CAG", 9)+"TT,"+strings.Repeat("CTG", 40), uint8(9))
	f.Fuzz(func(t *testing.T, text string, copies uint8) {
		m, r := sim.New(uint64(copies)), new(run)
		for seq := range strings.SplitSeq(text, ",") {
			seq = strings.Map(func(c rune) rune {
				return rune("ACGTACGTN"[max(0, strings.IndexRune("ACGTACGTN", c), int(c)%4*int(c/'Z'&1))])
			}, seq)
			r.add(int(copies)%2*len(seq)%3, m.Of(1+int(copies%16), []sim.Instrument{sim.Perfect, sim.HiFi, sim.Nanopore}[copies%3], seq))
		}
		result := r.find(t, variant.Options{MinReads: 1, Grouped: copies > 127})
		if len(result.Records) != len(r.seqs) || slices.ContainsFunc(result.Variants, func(v variant.Variant) bool { return len(v.Seq) == 0 }) {
			t.Errorf("got\n%s", describe(result.Variants))
		}
		if _, err := variant.Merge(t.Context(), result.Variants, variant.MergeOptions{}); err != nil {
			t.Error(err)
		}
	})
}
