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
	"wad/lib/group/internal/dereplicate"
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

// AlphabetOf returns DNA or Protein, as [Find] would for seqs.
func AlphabetOf(seqs [][]byte) Alphabet {
	records := make([]int32, len(seqs))
	for i := range records {
		records[i] = int32(i)
	}
	found, _ := dereplicate.FindAlphabet(inMemory(seqs), records, false) // memory cannot fail to be read
	return alphabets[found.Kind]
}

// Model is a set of groups, with the settings under which they were found.
type Model struct {
	Alphabet Alphabet
	// AlphabetSize is the effective number of symbols, 1/Σp² for their shares p, and at least 2.
	// [Find] gives 4 for all DNA, and allows for each read's own bases.
	AlphabetSize float64
	// BothStrands is set if it was asked for, or if some group has reads of both strands.
	BothStrands bool
	Groups      []Group
}

// Group is one group of a Model.
type Group struct {
	Reads int64 // with their Sizes
	// Medoid is the record of its most central read, among those of the sample.
	Medoid int
	// Cut is the least similarity at which a read joins it.
	Cut float32
	// LeastFidelity bounds how many errors a read is taken to have.
	LeastFidelity float32
	// Members are up to 32 reads that stand for it. Any first few are spread over the whole group.
	Members []Member
	// OtherParts is set for a group made of pieces of a long molecule. Members then stand for the
	// medoid's stretch of it, and each of these for another. A read may fit any one.
	OtherParts [][]Member
}

// Member is a read that stands for its group.
type Member struct {
	Record int
	Seq    []byte // on the strand of the medoid
	Copies int64
	// Fidelity, above 0 and at most 1, is its estimated similarity to the molecule that was read.
	Fidelity float32
}

func isShare(x float32) bool { return x > 0 && x <= 1 }

// profiles checks m. It returns a profile for each group, then one for each of their other parts, and the
// group of every profile.
func (m *Model) profiles() (alphabet similarity.Alphabet, profiles []assign.Profile, groups []int, err error) {
	alphabet = similarity.Alphabet{Kind: similarity.Kind(slices.Index(alphabets[:], m.Alphabet)), Size: m.AlphabetSize}
	switch {
	case alphabet.Kind < 0:
		return alphabet, nil, nil, fmt.Errorf("unknown alphabet %q", m.Alphabet)
	case !(m.AlphabetSize >= 2):
		return alphabet, nil, nil, fmt.Errorf("the alphabet's size must be 2 or more, not %v", m.AlphabetSize)
	case m.BothStrands && m.Alphabet != DNA:
		return alphabet, nil, nil, errors.New("only DNA has two strands")
	}
	var parts [][]Member
	for number, g := range m.Groups {
		parts, groups = append(parts, g.Members), append(groups, number)
	}
	for number, g := range m.Groups {
		for _, part := range g.OtherParts {
			parts, groups = append(parts, part), append(groups, number)
		}
	}
	preparer := &compare.Preparer{Alphabet: alphabet}
	profiles = make([]assign.Profile, len(parts))
	for i, number := range groups {
		profiles[i], err = m.Groups[number].profile(parts[i], preparer)
		if err != nil {
			return alphabet, nil, nil, fmt.Errorf("group %d: %w", number, err)
		}
	}
	return alphabet, profiles, groups, nil
}

func (g *Group) profile(members []Member, preparer *compare.Preparer) (assign.Profile, error) {
	p := assign.Profile{Cut: g.Cut, LeastFidelity: g.LeastFidelity, Members: make([]assign.Member, len(members))}
	if !isShare(g.Cut) || !isShare(g.LeastFidelity) {
		return p, errors.New("its cut and its least fidelity must be above 0 and at most 1")
	}
	if len(members) == 0 || len(members) > assign.MostMembers {
		return p, fmt.Errorf("it needs 1 to %d members", assign.MostMembers)
	}
	valid := distance.Options{Unicode: preparer.Alphabet.Kind == similarity.Text}
	for i, m := range members {
		r := preparer.Of(m.Seq).Clone()
		if !isShare(m.Fidelity) || m.Copies < 1 || r.Length == 0 || valid.Check(r.Seq) != nil {
			return p, fmt.Errorf("member %d needs a valid sequence, a copy, and a fidelity above 0 and at most 1", i+1)
		}
		p.Members[i] = assign.Member{Read: r, Fidelity: m.Fidelity, Copies: m.Copies}
	}
	return p, nil
}

// Similarities returns the mean similarity between the members of any two of the first n groups,
// as a square matrix. On its diagonal stands that within each group.
func (m *Model) Similarities(ctx context.Context, n, threads int) ([][]float64, error) {
	alphabet, profiles, _, err := m.profiles()
	if err != nil {
		return nil, err
	}
	matrix := make([][]float64, min(n, len(m.Groups)))
	for a := range matrix {
		matrix[a] = make([]float64, len(matrix))
	}
	pool := &work.Pool{Ctx: ctx, Threads: parallel.ThreadsOrAll(threads)}
	comparers := work.PerWorker(pool.Threads, func() compare.Comparer { return compare.New(alphabet) })
	return matrix, pool.Each(len(matrix), func(worker, a int) error {
		for b, mean := range m.meanSimilarities(&comparers[worker], profiles[a], profiles[:a+1]) {
			matrix[a][b], matrix[b][a] = mean, mean
		}
		return nil
	})
}

// meanSimilarities compares a few members of one group with those of others, on the strand that fits better.
func (m *Model) meanSimilarities(c *compare.Comparer, own assign.Profile, others []assign.Profile) []float64 {
	const compared = 3
	members := own.Members[:min(compared, len(own.Members))]
	forward, reverse := make([]float32, len(others)), make([]float32, len(others))
	for i, from := range members {
		c.Set(from.Read)
		for b, other := range others {
			to := other.Members[(i+1)%len(other.Members)]
			forward[b] += compare.Corrected(c.Adjusted(to.Read, false), from.Fidelity, to.Fidelity)
			if m.BothStrands {
				reverse[b] += compare.Corrected(c.Adjusted(to.Read, true), from.Fidelity, to.Fidelity)
			}
		}
	}
	means := make([]float64, len(others))
	for b := range means {
		means[b] = float64(max(forward[b], reverse[b])) / float64(len(members))
	}
	return means
}
