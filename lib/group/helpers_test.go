package group

import (
	"math/rand/v2"
	"slices"
	"strconv"
	"testing"

	"wad/internal/simulate"
	"wad/internal/testkit"
	"wad/lib/cluster"
	"wad/lib/group/internal/testreads"
)

// A set is sequences and their true labels.
type set struct {
	seqs   [][]byte
	labels []string
	text   bool
}

func (s *set) add(label string, seq []byte) {
	s.seqs, s.labels = append(s.seqs, seq), append(s.labels, label)
}

func (s set) plus(other set) set {
	return set{seqs: slices.Concat(s.seqs, other.seqs), labels: slices.Concat(s.labels, other.labels)}
}

// split deals each record to the first set with a chance of one in n, and else to the second.
func (s set) split(n int) (some, rest set) {
	rng := rand.New(rand.NewPCG(0, 7))
	some.text, rest.text = s.text, s.text
	for i, seq := range s.seqs {
		if rng.IntN(n) == 0 {
			some.add(s.labels[i], seq)
		} else {
			rest.add(s.labels[i], seq)
		}
	}
	return some, rest
}

func (s set) oneIn(n int) set {
	some, _ := s.split(n)
	return some
}

func realSet(t *testing.T, name string) (s set) {
	t.Helper()
	if testing.Short() {
		t.Skip("skipped: the real sets are left out by -short")
	}
	for _, row := range testkit.Table(t, testkit.Shared(t, "data/"+name+".tsv")) {
		s.add(name+row["label"], []byte(row["sequence"]))
	}
	s.text = name == "logs_openssh"
	return s
}

func simulated(t *testing.T, c simulate.Config) (s set) {
	t.Helper()
	reads, err := simulate.Generate(c)
	if err != nil {
		t.Fatal(err)
	}
	for _, r := range reads {
		s.add(r.Label, []byte(r.Seq))
	}
	return s
}

func (s set) find(t *testing.T, o Options) *Result { return s.findFrom(t, o, firstSample) }

func (s set) findFrom(t *testing.T, o Options, first int) *Result {
	t.Helper()
	o.Text = s.text
	r, err := find(t.Context(), inMemory(s.seqs), o, first)
	if err != nil {
		t.Fatal(err)
	}
	return r
}

func (s set) assign(t *testing.T, m *Model) []Assignment {
	t.Helper()
	assigner, err := NewAssigner(t.Context(), m, 0)
	if err != nil {
		t.Fatal(err)
	}
	places, err := assigner.Assign(t.Context(), s.seqs)
	if err != nil {
		t.Fatal(err)
	}
	return places
}

// accuracy is the adjusted Rand index with each noise record alone. With one true label it is the
// share of the records in the first group.
func (s set) accuracy(t *testing.T, records []Assignment) float64 {
	t.Helper()
	found := groupsOf(records)
	if !slices.ContainsFunc(s.labels, func(label string) bool { return label != s.labels[0] }) {
		return float64(len(slices.DeleteFunc(found, func(g int) bool { return g != 0 }))) / float64(len(records))
	}
	for i, g := range found {
		if g == Noise {
			found[i] = -1 - i
		}
	}
	ari, _, err := cluster.Agreement(found, s.labels)
	if err != nil {
		t.Fatal(err)
	}
	return ari
}

func groupsOf(records []Assignment) []int {
	groups := make([]int, len(records))
	for i, a := range records {
		groups[i] = a.Group
	}
	return groups
}

// A sequencer adds reads to a set.
type sequencer struct {
	testreads.Maker
	set
}

func newSequencer(seed uint64) *sequencer { return &sequencer{Maker: testreads.New(seed)} }

// read adds reads of a template, from either strand.
func (s *sequencer) read(label string, template []byte, count int, rate float64) {
	for range count {
		seq := s.Mutate(template, rate)
		if s.IntN(2) == 0 {
			seq = testreads.OtherStrand(seq)
		}
		s.add(label, seq)
	}
}

func (s *sequencer) junk(count, length int) {
	for range count {
		s.add("junk"+strconv.Itoa(len(s.seqs)), s.Random(length))
	}
}
