// Package matrixio writes the output formats of wad-matrix, and reads the distances that wad-cluster
// is given: square and triangular matrices, and lists of pairs, as wad-matrix and other tools write
// them. It tells the layout from the content.
package matrixio

import (
	"errors"
	"fmt"
	"math"
	"strings"

	"wad/cmd/internal/input/infile"
	"wad/lib/cluster"
)

// The most records that a matrix and a list may have. The first takes 40 GB.
const (
	maxMatrixRecords = 100_000
	maxListRecords   = 2_000_000_000
)

// Input is a set of records and the distances between them.
type Input struct {
	IDs []string
	// Points maps each record to its point of Distances. The copies that --dedup marks share a
	// point. Points are numbered in the order of their first records.
	Points    []int
	Distances *cluster.Distances
	// MaxDist is the list's --max-dist, or +Inf.
	MaxDist float64
	// Doubt says why close pairs may be missing. It is empty if none can be.
	Doubt string
}

// Options say how to read.
type Options struct {
	Threads  int
	Warn     func(message string)
	Progress func(bytes int64)
}

// Read reads one matrix, or any number of files that together make one list. No file, or "-",
// is standard input.
func Read(files []string, o Options) (*Input, error) {
	if len(files) == 0 {
		files = []string{"-"}
	}
	r := &reader{Options: o, several: len(files) > 1}
	for _, name := range files {
		text, err := infile.Open(name, o.Warn)
		if err != nil {
			return nil, err
		}
		err = r.read(text)
		_ = text.Close() // nothing was written, so nothing can be lost
		if err != nil {
			return nil, err
		}
	}
	return r.finish()
}

// reader gathers what the files hold. Just one of matrix, parts and plain ends up in use.
type reader struct {
	Options
	several bool

	matrix *Input
	list   list
	parts  []*part
	plain  string // the name of a list that has no frame
}

func (r *reader) read(text *infile.Reader) error {
	in := &lines{source: text, progress: r.Progress}
	start := firstLines(in)
	err := r.readLayout(in)
	if in.err != nil {
		return in.err // whatever else went wrong followed from it
	}
	if err != nil {
		return fmt.Errorf("%s: %w", text.Name(), explain(err, start))
	}
	return nil
}

func (r *reader) readLayout(in *lines) error {
	l, err := detect(in, r.Warn)
	switch {
	case err != nil:
		return err
	case l.kind == framedList && r.plain != "", l.isUnframedList() && r.parts != nil:
		return errors.New("a list with #wad-pairs lines and a list without them cannot be read as one")
	case l.kind == framedList:
		return r.readParts(in)
	case l.isUnframedList():
		r.plain = in.source.Name()
		return r.list.readPlain(in, l)
	case r.several:
		return errors.New("a matrix must be the only input; only lists of pairs come in several files")
	}
	r.matrix, err = readMatrix(in, l, r.Options)
	return err
}

func (r *reader) finish() (in *Input, err error) {
	switch {
	case r.parts != nil:
		in, err = r.list.joinParts(r.parts)
	case r.plain != "":
		if in, err = r.list.joinPlain(); err != nil {
			err = fmt.Errorf("%s: %w", r.plain, err)
		} else if r.list.likeIdentities() {
			r.Warn(r.plain + ": the values look like percent identities, which are not distances; if they are, subtract each from 100")
		}
	default:
		in = r.matrix
	}
	if err == nil && len(in.IDs) == 0 {
		r.Warn("the input has no records")
	}
	return in, err
}

var errBadID = errors.New("an id is empty, or holds a tab")

func usable(id string) bool { return id != "" && !strings.Contains(id, "\t") }

// newInput returns an Input in which each record is a point of its own.
func newInput(ids []string) *Input {
	in := &Input{IDs: ids, Points: make([]int, len(ids)), MaxDist: math.Inf(1)}
	for i := range ids {
		in.Points[i] = i
	}
	return in
}
