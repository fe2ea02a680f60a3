package group

import (
	"context"
	"errors"
	"fmt"
	"slices"

	"wad/internal/parallel"
	"wad/lib/distance"
	"wad/lib/group/internal/assign"
	"wad/lib/group/internal/compare"
	"wad/lib/group/internal/work"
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

var alphabets = [...]Alphabet{similarity.DNA: DNA, similarity.Protein: Protein, similarity.Text: Text}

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
	assigner *assign.Assigner
	alphabet similarity.Alphabet
}

// NewAssigner indexes m. It works on as many goroutines
// as threads says, or one a CPU if that is 0.
func NewAssigner(ctx context.Context, m *Model, threads int) (*Assigner, error) {
	alphabet, profiles, err := m.profiles()
	if err != nil {
		return nil, err
	}
	a, err := assign.New(&work.Pool{Ctx: ctx, Threads: parallel.ThreadsOrAll(threads)}, alphabet, m.BothStrands, profiles)
	return &Assigner{a, alphabet}, err
}

func (m *Model) profiles() (similarity.Alphabet, []assign.Profile, error) {
	alphabet := similarity.Alphabet{Kind: similarity.Kind(slices.Index(alphabets[:], m.Alphabet)), Size: m.AlphabetSize}
	switch {
	case alphabet.Kind < 0:
		return alphabet, nil, fmt.Errorf("unknown alphabet %q", m.Alphabet)
	case !(m.AlphabetSize >= 2):
		return alphabet, nil, fmt.Errorf("the alphabet's size must be 2 or more, not %v", m.AlphabetSize)
	case m.BothStrands && alphabet.Kind != similarity.DNA:
		return alphabet, nil, errors.New("only DNA has two strands")
	}
	p := compare.Preparer{Alphabet: alphabet}
	isShare := func(x float32) bool { return x > 0 && x <= 1 }
	profiles := make([]assign.Profile, len(m.Groups))
	for i, g := range m.Groups {
		if !isShare(g.Cut) || !isShare(g.LeastFidelity) || len(g.Members) == 0 || len(g.Members) > assign.MostMembers {
			return alphabet, nil, fmt.Errorf("group %d needs 1 to %d members, and a cut and a least fidelity above 0 and at most 1", i, assign.MostMembers)
		}
		profiles[i] = assign.Profile{Cut: g.Cut, LeastFidelity: g.LeastFidelity, Members: make([]assign.Member, len(g.Members))}
		for j, saved := range g.Members {
			r := p.Of(saved.Seq).Clone()
			if !isShare(saved.Fidelity) || saved.Copies < 1 || r.Length == 0 || (distance.Options{Unicode: alphabet.Kind == similarity.Text}).Check(r.Seq) != nil {
				return alphabet, nil, fmt.Errorf("member %d of group %d needs a valid sequence, a copy, and a fidelity above 0 and at most 1", j+1, i)
			}
			profiles[i].Members[j] = assign.Member{Read: r, Fidelity: saved.Fidelity, Copies: saved.Copies}
		}
	}
	return alphabet, profiles, nil
}

// Assign returns the place of each of seqs, which depends on no other. A stream of reads can be
// passed a few thousand at a time.
func (a *Assigner) Assign(ctx context.Context, seqs [][]byte) ([]Assignment, error) {
	places := make([]Assignment, len(seqs))
	pool := &work.Pool{Ctx: ctx, Threads: len(a.assigner.Workers)}
	return places, pool.Each(len(seqs), func(worker, i int) error {
		if err := (distance.Options{Unicode: a.alphabet.Kind == similarity.Text}).Check(seqs[i]); err != nil {
			return err
		}
		w := a.assigner.Workers[worker]
		f := w.Assign(assign.NewQuery(w.Of(seqs[i])))
		places[i] = Assignment{Group: Noise, Similarity: f.Similarity}
		if w.Passes(f) {
			places[i].Group, places[i].Reverse = int(f.Group), f.Reverse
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
	matrix := work.PerWorker(min(n, len(groups)), func() []float64 { return make([]float64, min(n, len(groups))) })
	comparers := work.PerWorker(parallel.ThreadsOrAll(threads), func() compare.Comparer { return compare.New(alphabet) })
	pool := &work.Pool{Ctx: ctx, Threads: len(comparers)}
	return matrix, pool.Each(len(matrix), func(worker, a int) error {
		c, own := &comparers[worker], groups[a].Members[:min(compared, len(groups[a].Members))]
		sums := make([][2]float32, a+1) // by strand
		for i, from := range own {
			c.Set(from.Read)
			for b := range sums {
				to := groups[b].Members[(i+1)%len(groups[b].Members)]
				sums[b][0] += compare.Corrected(c.Adjusted(to.Read, false), from.Fidelity, to.Fidelity)
				if m.BothStrands {
					sums[b][1] += compare.Corrected(c.Adjusted(to.Read, true), from.Fidelity, to.Fidelity)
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
