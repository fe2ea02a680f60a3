package variant

import (
	"errors"

	"wad/lib/variant/internal/primer"
)

// None stands for no group and for no variant.
const None = -1

// The limits of one call.
const (
	MaxRecords = 500_000_000
	MaxLength  = 1_000_000 // bases in a read
)

var (
	// ErrTooLarge reports an input beyond those limits.
	ErrTooLarge = errors.New("the input is too large")
	// ErrNotDNA reports proteins or text.
	ErrNotDNA = errors.New("the sequences are not DNA or RNA")
)

// Source gives the reads of an input by number, to several goroutines at once.
type Source interface {
	// Append appends the bases of record i to seq, and its qualities to qual: one for each base, as
	// in FASTQ, or none. If qual is nil they are not needed.
	Append(seq, qual []byte, i int) ([]byte, []byte, error)
}

// Record is what is known of a read besides its bases.
type Record struct {
	Size   int64 // the reads that it stands for, at least 1
	Sample int   // from 0
	Group  int   // from 0, or None; read only if Options.Grouped or Options.Regions is set
	// Haplotype is 1 or 2 if phasing has told which copy of its chromosome it is from, and else 0. It helps to
	// part alleles that differ little in the length of a repeat. Haplotypes with one sequence stay one variant.
	Haplotype uint8
	// Reverse is set if it lies on the other strand than its reference; read only if Options.Regions is set.
	Reverse bool
}

// Options apply to [Find]. The zero value is ready to use.
type Options struct {
	// Grouped takes the groups from the records. Otherwise package group finds them.
	Grouped bool
	// Regions takes the groups from the records too, as regions of a reference to which the reads were cut. Each
	// is resolved on the reference's strand, with no margin for primers, and shares no variant with another.
	Regions bool
	// Primers holds the pairs of a panel. Only what lies between a pair counts.
	Primers []PrimerPair
	// MinReads and MinShare leave out a variant in each sample where it has less. Zero MinReads means 3.
	MinReads int64
	MinShare float64
	// KeepChimeras gives the reads of a chimeric variant to it, as those of any other.
	KeepChimeras bool
	// Threads limits the goroutines at work. Zero means one for each CPU.
	Threads int
	// Progress, if set, is told about what fraction of the work is done, by one goroutine at a time.
	Progress func(fraction float64)
	// Reserve, if set, is asked before each step that takes much memory, with the fewest bytes that
	// the step will add. An error from it ends the work.
	Reserve func(bytes int64) error
}

// PrimerPair is two primers in IUPAC codes, each from 5' to 3' as it would be ordered.
type PrimerPair struct{ Forward, Reverse string }

// Validate reports a primer that is too short to be found, or is not IUPAC.
func (p PrimerPair) Validate() error {
	_, err := panelOf([]PrimerPair{p})
	return err
}

func panelOf(pairs []PrimerPair) (panel primer.Panel, err error) {
	panel = make(primer.Panel, len(pairs))
	for i, p := range pairs {
		for end, codes := range [...]string{p.Forward, p.Reverse} {
			if panel[i][end], err = primer.New(codes); err != nil {
				return nil, err
			}
		}
	}
	return panel, nil
}

// Result is the variants of an input.
type Result struct {
	// Variants are in the order of their reads over all samples, the most first.
	Variants []Variant
	Records  []Assignment // in input order
	// ErrorRate is the differences of a read from its variant, for each base.
	ErrorRate float64
}

// Variant is a sequence that was in at least one sample, as far as the reads can tell.
type Variant struct {
	Seq   []byte // in capitals, with T for U
	Group int
	// Medoid is the record nearest to Seq among those assigned to it, or None if there are none.
	Medoid int
	// Primers counts the primers, from 0 to 2, at which Seq was cut.
	Primers int
	Calls   []Call // in the order of their samples
}

// Call is a variant in one sample.
type Call struct {
	Sample int
	Reads  int64 // with their sizes, stutter included
	// Share is of the reads of all its group's variants in the sample, chimeras apart, before
	// MinReads and MinShare. For a chimera it is of those and its own.
	Share float64
	// Doubt says why the call is weak, and is empty if it is not. Its wording may change.
	Doubt   string
	Chimera *Chimera // nil unless it is one
	// Shortest and Longest bound the lengths of its reads where those vary more than errors
	// explain, and are 0 otherwise.
	Shortest, Longest int
}

// Chimera is the start of one variant joined to the end of another.
type Chimera struct {
	// Left and Right index the variants. One is None if MinReads or MinShare left it out.
	Left, Right int
	Junction    int // how many of the chimera's bases are from Left
}

// Assignment is what became of one record.
type Assignment struct {
	Variant int  // an index of Result.Variants, or None
	Reverse bool // it lies on the other strand than its variant
	Reason  Reason
}

// Reason says why a record has a variant or has none.
type Reason uint8

// A record has a variant only for Match and Stutter.
const (
	Noise     Reason = iota // it is in no group, or far from every variant
	Match                   // it differs from its variant by errors alone
	Stutter                 // and by whole units of a repeat
	Chimeric                // it, or its variant, is a chimera
	Ambiguous               // it fits several variants alike
	Rare                    // its variant has less than MinReads or MinShare
)

// String returns noise, match, stutter, chimera, ambiguous or rare.
func (r Reason) String() string {
	return [...]string{"noise", "match", "stutter", "chimera", "ambiguous", "rare"}[r]
}
