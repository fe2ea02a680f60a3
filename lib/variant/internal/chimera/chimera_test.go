package chimera_test

import (
	"strings"
	"testing"

	"wad/lib/variant/internal/chimera"
	"wad/lib/variant/internal/kmers"
	sim "wad/lib/variant/internal/testreads"
)

func find(query string, errors float64, parents ...string) (chimera.Chimera, bool) {
	var seqs [][]byte
	for _, p := range parents {
		seqs = append(seqs, sim.Codes(p))
	}
	var f chimera.Finder
	return f.Find(sim.Pile(query).Template, chimera.Parents{Seqs: seqs, Index: kmers.New(seqs)}, func(int) bool { return true }, chimera.Slack{Errors: errors})
}

func TestFind(t *testing.T) {
	m := sim.New(1)
	a, other := m.DNA(500), m.DNA(500)
	b := sim.Change(a, 50, 90, 130, 170, 210, 290, 330, 370, 410, 450)
	parents := []string{m.DNA(500), a, sim.Turn(b), other}
	if c, is := find(a[:250]+b[250:], 0, parents...); !is || c.Left != 1 || c.Right != 2 || c.Junction < 245 || c.Junction > 255 {
		t.Errorf("got %+v, %v", c, is)
	}
	noisy := sim.Change(a[:250]+b[250:], 70, 400)
	for name, c := range map[string]struct {
		query  string
		errors float64
		is     bool
	}{
		"of unrelated parents":        {other[:120] + a[120:], 0, true},
		"with errors that are usual":  {noisy, 2, true},
		"with changes of its own":     {noisy, 0, false},
		"of a parent one base off":    {sim.Change(b[:250], 70) + other[250:], 0, true},
		"a parent":                    {a, 5, false},
		"one base from a parent":      {sim.Change(a, 450), 5, false},
		"of a parent that is unknown": {a[:250] + m.DNA(250), 5, false},
	} {
		if _, is := find(c.query, c.errors, parents...); is != c.is {
			t.Errorf("%s: got %v", name, is)
		}
	}
}

func TestANoisyQueryNeedsASecondParentWithWordsOfItsOwn(t *testing.T) {
	m := sim.New(3)
	a, b := m.DNA(1000), m.DNA(1000)
	var early, late []int
	for at := 100; at < 500; at += 13 {
		early, late = append(early, at), append(late, 480+at)
	}
	if _, is := find(sim.Change(a[:700]+b[700:], early...), 80, a, b); !is {
		t.Error("a noisy chimera was missed")
	}
	// The other has nothing like the stretch with the errors, so a long gap would skip them all.
	if c, is := find(sim.Change(a, early...), 80, a, a[:95]+sim.Change(a, late...)[500:]); is {
		t.Errorf("a poor read was taken for the chimera %+v", c)
	}
}

func TestAllelesOfRepeatsAreNoChimeras(t *testing.T) {
	m := sim.New(2)
	spacers := []string{m.DNA(50), m.DNA(50), m.DNA(50), m.DNA(50), m.DNA(50)}
	allele := func(units ...int) (seq string) {
		for i, n := range units {
			seq += spacers[i] + strings.Repeat("GATA", n)
		}
		return seq + spacers[4]
	}
	if c, is := find(allele(8, 8, 10, 10), 0, allele(8, 8, 8, 8), allele(10, 10, 10, 10)); is {
		t.Errorf("got %+v", c)
	}
}
