package group

import (
	"context"
	"errors"
	"fmt"
	"slices"

	"wad/internal/parallel"
	"wad/lib/distance"
	"wad/lib/internal/similarity"
)

// Alphabet is what the sequences of a Model are.
type Alphabet string

// The alphabets.
const (
	DNA     Alphabet = "dna"
	Protein Alphabet = "protein"
	Text    Alphabet = "text"
)

var alphabets = [...]Alphabet{dna: DNA, protein: Protein, text: Text}

// Model is a set of groups, with the settings under which they were found.
type Model struct {
	Alphabet Alphabet
	// AlphabetSize is the effective number of symbols, 1/Σp² for their shares p, and at least 2.
	AlphabetSize float64
	BothStrands  bool
	Groups       []Group
}

// Group is one group of a Model.
type Group struct {
	Reads int64 // with their Sizes
	// Medoid is the record of its most central read, among those of the sample.
	Medoid int
	// Cut is the least similarity at which a read joins it.
	Cut float32
	// LeastFidelity bounds how many errors a read is forgiven.
	LeastFidelity float32
	// Members are up to 32 reads that stand for it. Any first few are spread over the whole group.
	Members []Member
}

// Member is a read that stands for its group.
type Member struct {
	Record int
	Seq    []byte // on the strand of the medoid
	Copies int64
	// Fidelity, above 0 and at most 1, is its estimated similarity to the molecule that was read.
	Fidelity float32
}

// Assigner places reads in the groups of a Model. One goroutine at a time may use it.
type Assigner struct {
	assigner *assigner
	alphabet similarity.Alphabet
}

// NewAssigner indexes m. It works on as many goroutines
// as threads says, or one a CPU if that is 0.
func NewAssigner(ctx context.Context, m *Model, threads int) (*Assigner, error) {
	alphabet, profiles, err := m.profiles()
	if err != nil {
		return nil, err
	}
	a, err := newAssigner(ctx, alphabet, m.BothStrands, profiles, parallel.ThreadsOrAll(threads))
	return &Assigner{a, alphabet}, err
}

func (m *Model) profiles() (similarity.Alphabet, []profile, error) {
	alphabet := similarity.Alphabet{Kind: similarity.Kind(slices.Index(alphabets[:], m.Alphabet)), Size: m.AlphabetSize}
	switch {
	case alphabet.Kind < 0:
		return alphabet, nil, fmt.Errorf("unknown alphabet %q", m.Alphabet)
	case !(m.AlphabetSize >= 2):
		return alphabet, nil, fmt.Errorf("the alphabet's size must be 2 or more, not %v", m.AlphabetSize)
	case m.BothStrands && alphabet.Kind != dna:
		return alphabet, nil, errors.New("only DNA has two strands")
	}
	p := preparer{alphabet: alphabet}
	isShare := func(x float32) bool { return x > 0 && x <= 1 }
	profiles := make([]profile, len(m.Groups))
	for i, g := range m.Groups {
		if !isShare(g.Cut) || !isShare(g.LeastFidelity) || len(g.Members) == 0 || len(g.Members) > mostMembers {
			return alphabet, nil, fmt.Errorf("group %d needs 1 to %d members, and a cut and a least fidelity above 0 and at most 1", i, mostMembers)
		}
		profiles[i] = profile{cut: g.Cut, leastFidelity: g.LeastFidelity, members: make([]member, len(g.Members))}
		for j, saved := range g.Members {
			p.seq = append(p.seq[:0], saved.Seq...)
			r := p.prepare(false).kept()
			if !isShare(saved.Fidelity) || saved.Copies < 1 || r.length == 0 || (distance.Options{Unicode: alphabet.Kind == text}).Check(r.seq) != nil {
				return alphabet, nil, fmt.Errorf("member %d of group %d needs a valid sequence, a copy, and a fidelity above 0 and at most 1", j+1, i)
			}
			profiles[i].members[j] = member{read: r, fidelity: saved.Fidelity, copies: saved.Copies}
		}
	}
	return alphabet, profiles, nil
}

// Assign returns the place of each of seqs, which depends on no other. A stream of reads can be
// passed a few thousand at a time.
func (a *Assigner) Assign(ctx context.Context, seqs [][]byte) ([]Assignment, error) {
	places := make([]Assignment, len(seqs))
	return places, each(ctx, len(a.assigner.workers), len(seqs), &meter{}, func(worker, i int) error {
		if err := (distance.Options{Unicode: a.alphabet.Kind == text}).Check(seqs[i]); err != nil {
			return err
		}
		w := a.assigner.workers[worker]
		w.seq = append(w.seq[:0], seqs[i]...)
		f := w.assign(newcomer(w.prepare(false)))
		if places[i] = (Assignment{Group: Noise, Similarity: f.similarity}); w.passes(f) {
			places[i].Group, places[i].Reverse = int(f.group), f.reverse
		}
		return nil
	})
}

// Similarities returns the mean similarity between the members of any two of the first n groups,
// as a square matrix. On its diagonal stands that within each group.
func (m *Model) Similarities(ctx context.Context, n, threads int) ([][]float64, error) {
	const compared = 3 // members of each
	alphabet, groups, err := m.profiles()
	if err != nil {
		return nil, err
	}
	matrix := perWorker(min(n, len(groups)), func() []float64 { return make([]float64, min(n, len(groups))) })
	comparers := perWorker(parallel.ThreadsOrAll(threads), func() comparer { return newComparer(alphabet) })
	return matrix, each(ctx, len(comparers), len(matrix), &meter{}, func(worker, a int) error {
		c, own := &comparers[worker], groups[a].members[:min(compared, len(groups[a].members))]
		sums := make([][2]float32, a+1) // by strand
		for i, from := range own {
			c.set(from.read)
			for b := range sums {
				to := groups[b].members[(i+1)%len(groups[b].members)]
				sums[b][0] += corrected(c.to(to.read, false), from.fidelity, to.fidelity)
				if m.BothStrands {
					sums[b][1] += corrected(c.to(to.read, true), from.fidelity, to.fidelity)
				}
			}
		}
		for b, sum := range sums {
			matrix[a][b] = float64(max(sum[0], sum[1])) / float64(len(own))
			matrix[b][a] = matrix[a][b]
		}
		return nil
	})
}
