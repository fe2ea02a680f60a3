package group

import (
	"cmp"
	"context"
	"errors"
	"fmt"

	"wad/internal/parallel"
	"wad/lib/group/internal/dereplicate"
	"wad/lib/group/internal/graph"
	"wad/lib/group/internal/place"
	"wad/lib/group/internal/subsample"
	"wad/lib/group/internal/work"
	"wad/lib/internal/similarity"
)

// Noise is the group of a record that is in none.
const Noise = -1

// The limits of one call.
const (
	MaxRecords = 500_000_000
	// MaxSampleSymbols bounds the sequences that have to be held in memory: those of the sample.
	MaxSampleSymbols = 4_000_000_000
)

var (
	// ErrTooLarge reports an input beyond those limits.
	ErrTooLarge = errors.New("the input is too large")
	// ErrOneStrand reports BothStrands for what is not DNA.
	ErrOneStrand = errors.New("the sequences are not DNA, so they have one strand")
)

// Strands says whether a read may be compared with another's reverse complement.
type Strands int

// Text and proteins have one strand, and refuse BothStrands.
const (
	AutoStrands Strands = iota // both for the groups that show both
	BothStrands
	PlusStrand
)

// Options apply to [Find] and [FindIn]. The zero value is ready to use.
type Options struct {
	// Similarity, above 0 and at most 1, is where the tree is cut; higher is finer. Zero tunes it.
	Similarity float64
	Strands    Strands
	// MinSize makes noise of the groups of fewer reads, and changes no other. Zero means 2.
	MinSize int64
	// Text takes the sequences as UTF-8 text. Otherwise DNA and protein are told from the content.
	Text bool
	// Sizes makes record i stand for Sizes[i] reads, at least 1. Nil means 1 each.
	Sizes []int64
	// Threads limits the goroutines at work. Zero means one for each CPU.
	Threads int
	// Progress, if set, is told about what fraction of the work is done, by one goroutine at a time.
	Progress func(fraction float64)
	// Reserve, if set, is asked before each step that takes much memory, with the fewest bytes that
	// the step will add. An error from it ends the work.
	Reserve func(bytes int64) error
}

// Assignment is the place of one record.
type Assignment struct {
	Group int // from 0, or Noise
	// Similarity is to the members of its group, from 0 to 1, with sequencing errors divided out.
	// For noise it is to the nearest group that was tried, or 0.
	Similarity float32
	Reverse    bool // it lies on the other strand than its group's medoid
}

// Result is the groups of an input.
type Result struct {
	Records []Assignment // in input order
	// Model holds the groups, the largest first, and all that an [Assigner] needs.
	Model
	// Similarity is the cut. Passed back in [Options], it gives the same groups.
	Similarity float64
	// Score, at most 1, says how well the groups stand out. It is a silhouette that counts noise as 0.
	Score float64
	// Weak is set if the groups stand out too little to be relied on.
	Weak bool
	// Trials holds the score of each cut that tuning tries, in rising order.
	Trials []Trial
	// Finer, if above 0, is a Similarity at which group FinerGroup, a large one, falls into clear parts.
	Finer      float64
	FinerGroup int
	// DifferAtEnds is set if many groups differ from another only at the ends of their reads, as barcodes make them.
	DifferAtEnds bool
	// Sampled counts the distinct sequences from which the tree was built.
	Sampled int
}

// Trial is the score of a cut.
type Trial struct{ Similarity, Score float64 }

// Source gives the sequences of an input by number, to several goroutines at once.
type Source interface {
	Len() int
	// Append appends sequence i to buf.
	Append(buf []byte, i int) ([]byte, error)
}

type inMemory [][]byte

func (s inMemory) Len() int { return len(s) }

func (s inMemory) Append(buf []byte, i int) ([]byte, error) { return append(buf, s[i]...), nil }

// Find groups seqs, and does not change them.
func Find(ctx context.Context, seqs [][]byte, o Options) (*Result, error) {
	return FindIn(ctx, inMemory(seqs), o)
}

// FindIn groups the sequences of src. It reads each a few times, and holds only the sample.
func FindIn(ctx context.Context, src Source, o Options) (*Result, error) {
	return find(ctx, src, o, firstSample)
}

// firstSample is the most distinct sequences that are all taken into the subsample.
const firstSample = 4096

func find(ctx context.Context, src Source, o Options, first int) (*Result, error) {
	if err := o.check(src.Len()); err != nil {
		return nil, err
	}
	if o.Similarity > 0 {
		o.Similarity = max(o.Similarity, 1e-6) // which a float32 still tells from 0
	}
	pool := &work.Pool{Ctx: ctx, Threads: parallel.ThreadsOrAll(o.Threads), Report: o.Progress}
	in, err := dereplicate.Read(pool, src, o.Sizes, o.Text)
	if err != nil {
		return nil, err
	}
	if o.Strands == BothStrands && in.Alphabet.Kind != similarity.DNA && len(in.Distinct) > 0 {
		return nil, ErrOneStrand
	}
	if in.Alphabet.Kind != similarity.DNA {
		o.Strands = PlusStrand
	}
	sample, err := subsample.Draw(pool, in, subsample.Options{
		First: first, Similarity: o.Similarity, Strands: graph.Strands(o.Strands), Reserve: o.reserve,
	})
	if err != nil {
		return nil, err
	}
	cut := cmp.Or(o.Similarity, sample.Scored.Tuned)
	groups := sample.Scored.GroupsAt(cut)
	pool.Step(1)
	placed, err := place.All(pool, in, sample, place.Options{
		Groups: groups, Cut: float32(cut), MinSize: cmp.Or(o.MinSize, 2),
		Strands: subsample.AssignOn(graph.Strands(o.Strands)),
		// A higher cut asks for finer groups.
		JoinPieces: in.Alphabet.Kind == similarity.DNA && cut <= sample.Scored.Tuned,
	})
	if err != nil {
		return nil, err
	}
	result := (&outcome{in, sample, groups, placed}).result(cut, o.Strands)
	pool.Reach(1)
	return result, nil
}

func (o Options) reserve(symbols, bytes int64) error {
	switch {
	case symbols > MaxSampleSymbols:
		return fmt.Errorf("%w: its reads outside deep groups have over %d symbols",
			ErrTooLarge, int64(MaxSampleSymbols))
	case o.Reserve == nil:
		return nil
	}
	return o.Reserve(bytes)
}

func (o Options) check(records int) error {
	switch {
	case !(o.Similarity >= 0 && o.Similarity <= 1):
		return fmt.Errorf("group: the similarity must be from 0 to 1, not %v", o.Similarity)
	case o.MinSize < 0 || o.Threads < 0:
		return errors.New("group: MinSize and Threads cannot be negative")
	case o.Sizes != nil && len(o.Sizes) != records:
		return fmt.Errorf("group: %d sizes for %d records", len(o.Sizes), records)
	case records > MaxRecords:
		return fmt.Errorf("%w: it has over %d records", ErrTooLarge, MaxRecords)
	}
	room := int64(1) << 62
	for i, size := range o.Sizes {
		room -= size
		if size < 1 || room < 0 {
			return fmt.Errorf("record %d has size %d; sizes start at 1 and may add up to 2^62", i+1, size)
		}
	}
	return o.Strands.check()
}

func (s Strands) check() error {
	if s < AutoStrands || s > PlusStrand {
		return fmt.Errorf("group: unknown Strands %d", s)
	}
	return nil
}
