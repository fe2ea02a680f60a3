package assign

import (
	"slices"

	"wad/lib/group/internal/compare"
	"wad/lib/internal/symbols"
)

const (
	// Noise is the group of a read that is in none.
	Noise = -1
	// MostMembers is the most reads that stand for a group.
	MostMembers = 32
)

// Member is a read that stands for its group.
type Member struct {
	compare.Read
	Reverse  bool // it lies on the other strand than its group
	Fidelity float32
	Copies   int64
	group    int32
}

// Profile is a group as reads are assigned to it.
type Profile struct {
	Members       []Member // any first few of them are spread over the group
	Cut           float32  // the least similarity at which a read joins
	LeastFidelity float32  // bounds how many errors a read is taken to have
	Weight        float32  // grows with its reads; it may be 0 for groups that are in order of size
	Closed        bool     // it takes no more reads
}

// OnOneStrand returns p with every member turned to the strand of the group. A read is then indexed on
// only one of its own, which is a fifth of the work.
func (p Profile) OnOneStrand() Profile {
	p.Members = slices.Clone(p.Members)
	for i := range p.Members {
		if m := &p.Members[i]; m.Reverse {
			m.Seq, m.ID, m.Reverse = symbols.ReverseComplement(nil, m.Seq, false), compare.NotSampled, false
		}
	}
	return p
}

// Place is a group, and one of its strands.
type Place struct {
	Group   int32 // or Noise
	Reverse bool
}

// Turned returns the other strand of the group if reverse is set, and else p.
func (p Place) Turned(reverse bool) Place { return Place{p.Group, p.Reverse != reverse} }

// Nowhere is the Place of noise.
var Nowhere = Place{Group: Noise}

// Fit is how a read compares with the members of a group.
type Fit struct {
	Place
	Similarity float32 // corrected, and the mean over the members
	// Centrality is that with only the members' errors divided out, and nothing for unequal lengths.
	Centrality float32
}

// NoFit is the Fit of a read that is like no group.
var NoFit = Fit{Place: Nowhere}

// Query is a read that is to be assigned.
type Query struct {
	compare.Read
	Fidelity float32 // known only in the subsample
	InTree   Place   // where the tree put it
}

// NewQuery returns the Query of a read that is not in the subsample.
func NewQuery(r compare.Read) Query { return Query{Read: r, InTree: Nowhere} }

func (q *Query) is(m *Member) bool { return q.ID != compare.NotSampled && q.ID == m.ID }
