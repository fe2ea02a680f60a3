package primer_test

import (
	"strings"
	"testing"

	"wad/lib/variant/internal/primer"
	"wad/lib/variant/internal/testreads"
)

func panelOf(t *testing.T, codes ...string) primer.Panel {
	t.Helper()
	panel := make(primer.Panel, len(codes)/2)
	for i, c := range codes {
		var err error
		if panel[i/2][i%2], err = primer.New(c); err != nil {
			t.Fatal(err)
		}
	}
	return panel
}

func TestFindCutsAtThePrimers(t *testing.T) {
	m := testreads.New(1)
	const forward, reverse = "GTGCCAGCAGCCGCGGTAA", "GGACTACCAGGGTATCTAAT"
	panel := panelOf(t, m.DNA(20), m.DNA(20), "gtgycagcmgccgcgguaa", "GGACTACNVGGGTWTCTAIT")
	insert, tail := "C"+m.DNA(200)+"C", testreads.Turn(reverse)
	for name, c := range map[string]struct {
		before, after string
		primers       int
	}{
		"whole":                    {"TT" + forward, tail + "GG", 2},
		"with errors":              {testreads.Change(forward, 4, 9), tail[:8] + tail[9:], 2},
		"with a wrong last base":   {testreads.Change(forward, 18), tail, 2},
		"cut short":                {forward[3:], tail[:17], 2},
		"only the reverse":         {"", tail, 1},
		"one alone, with 3 errors": {testreads.Change(forward, 4, 9, 14), "", 0},
	} {
		for _, turned := range []bool{false, true} {
			seq, want := c.before+insert+c.after, insert
			if c.primers == 0 {
				want = seq
			}
			if turned {
				seq, want = testreads.Turn(seq), testreads.Turn(want)
			}
			if got := panel.Find(testreads.Codes(seq)); seq[got.From:got.To] != want || got.Primers() != c.primers || got.Reverse != (turned && c.primers > 0) {
				t.Errorf("%s, turned %v: got %+v of %d", name, turned, got, len(seq))
			}
		}
	}
}

func TestALongPrimerIsFoundByItsInnerEnd(t *testing.T) {
	m := testreads.New(2)
	forward, reverse := m.DNA(90), m.DNA(20)
	if got := panelOf(t, forward, reverse).Find(testreads.Codes(forward[25:] + m.DNA(100))); got.From != 65 || got.CutTo {
		t.Errorf("got %+v", got)
	}
}

func TestNewRefuses(t *testing.T) {
	for codes, want := range map[string]string{"ACGTACGTAC-T": "IUPAC", "ACGTACGTACGé": "IUPAC", "ACGTACGTA": "too short", "NNNNNNNNNNNNACGT": "too short"} {
		if _, err := primer.New(codes); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("%s: got %v", codes, err)
		}
	}
}
