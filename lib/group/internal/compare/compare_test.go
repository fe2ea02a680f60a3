package compare_test

import (
	"bytes"
	"math"
	"slices"
	"testing"

	"wad/lib/group/internal/compare"
	"wad/lib/group/internal/testreads"
	"wad/lib/internal/linkage"
	"wad/lib/internal/similarity"
)

func adjusted(a, b []byte, reverse bool) float32 {
	c := compare.New(testreads.DNA)
	c.Set(testreads.Read(a))
	return c.Adjusted(testreads.Read(b), reverse)
}

func TestAdjusted(t *testing.T) {
	m := testreads.New(1)
	seq := m.Random(1000)
	for name, c := range map[string]struct {
		a, b        []byte
		reverse     bool
		least, most float32
	}{
		"equal":                     {seq, seq, false, 0.999, 1},
		"the other strand":          {seq, testreads.OtherStrand(seq), true, 0.999, 1},
		"the wrong strand":          {seq, seq, true, 0, 0},
		"3% apart":                  {seq, m.Mutate(seq, 0.03), false, 0.45, 0.6},
		"unrelated":                 {seq, m.Random(1000), false, 0, 0},
		"unrelated, of two letters": {twoLetters(m), twoLetters(m), false, 0, 0},
		"a piece":                   {seq, seq[300:600], false, 0.7, 1},
		"a hundredth as long":       {slices.Repeat(seq[:20], 100), seq[:20], false, 0, 0},
	} {
		got := adjusted(c.a, c.b, c.reverse)
		if got < c.least || got > c.most || got != adjusted(c.b, c.a, c.reverse) {
			t.Errorf("%s: %v, and the other way round %v", name, got, adjusted(c.b, c.a, c.reverse))
		}
	}
}

func TestLengthFactor(t *testing.T) {
	seq, c := testreads.New(2).Random(4000), compare.New(testreads.DNA)
	c.Set(testreads.Read(seq))
	if got, want := c.LengthFactor(testreads.Read(seq[:200])), math.Pow(20, 0.6); math.Abs(float64(got)/want-1) > 0.01 {
		t.Errorf("got %v, want %v", got, want)
	}
	if got := c.LengthFactor(testreads.Read(bytes.Repeat([]byte("CAG"), 60))); got > 1.1 {
		t.Errorf("a repeat gets %v", got)
	}
}

func TestPrepare(t *testing.T) {
	for _, c := range []struct {
		kind      similarity.Kind
		seq, want string
	}{
		{similarity.DNA, "acguacguac", "ACGTACGTAC"}, {similarity.DNA, "ACGTACGTANNNN", ""},
		{similarity.Protein, "mkXXvle", "MKVLE"}, {similarity.Protein, "MKVLX", ""},
		{similarity.Text, "Port 8080 of 10.1", "Port 0 of 0.0"}, {similarity.Text, "8080", "8080"},
	} {
		p := compare.Preparer{Alphabet: similarity.Alphabet{Kind: c.kind, Size: 4}}
		if got := p.Of([]byte(c.seq)); string(got.Seq) != c.want {
			t.Errorf("%s gives %q, want %q", c.seq, got.Seq, c.want)
		}
	}
}

func TestKnownPairsAreAsMeasured(t *testing.T) {
	m := testreads.New(3)
	var reads []compare.Read
	for i, seq := range m.Of(m.Random(200), 4, 0.05) {
		reads = append(reads, testreads.Read(seq))
		reads[i].ID = int32(i)
	}
	pairs, fresh, knowing := compare.NewPairs(4, 2), compare.New(testreads.DNA), compare.New(testreads.DNA)
	pairs.List(0, []linkage.Strand{linkage.StrandOf(1, false), linkage.StrandOf(2, true)})
	pairs.List(1, []linkage.Strand{linkage.StrandOf(0, false)})
	pairs.List(3, []linkage.Strand{linkage.StrandOf(0, false)})
	for _, r := range reads {
		knowing.Set(r)
		pairs.Measure(&knowing, reads)
	}
	knowing.Known = pairs
	for _, a := range reads {
		fresh.Set(a)
		knowing.Set(a)
		for _, b := range reads {
			if fresh.Raw(b, false) != knowing.Raw(b, false) || fresh.Raw(b, true) != knowing.Raw(b, true) {
				t.Errorf("reads %d and %d differ", a.ID, b.ID)
			}
		}
	}
}

func twoLetters(m testreads.Maker) []byte {
	return bytes.Map(func(base rune) rune { return rune("AT"[base>>1&1]) }, m.Random(300))
}
