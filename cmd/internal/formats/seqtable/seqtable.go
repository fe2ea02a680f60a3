// Package seqtable reads tables of sequences, pairs or labels as people save them. It finds the
// separator, the header and the columns, and reports whatever it had to guess.
package seqtable

import (
	"bytes"
	"errors"
	"fmt"
	"io"
	"slices"

	"wad/cmd/internal/formats/number"
	"wad/cmd/internal/input/infile"
)

// A Kind is what the caller wants of a table.
type Kind int

// The kinds of table.
const (
	Sequences Kind = iota // one sequence a row
	Pairs                 // two sequences a row if the table has them, else one
	Labels                // an id and a label a row
)

// Options say how to read a table.
type Options struct {
	Columns
	SizeCol string // the column of abundances, as the others are chosen
	Want    Kind
	Text    bool // the sequences are any text

	WantSizes bool // abundances matter to the caller
}

// A Row holds the cells that have a role; one that the table lacks is empty. Ids and labels have no
// blanks around them. The caller may change the bytes, which are valid until the next Read.
type Row struct {
	ID, Seq   []byte
	ID2, Seq2 []byte
	Label     []byte
	Size      []byte  // nil only if the table has no abundances
	Counts    []Count // what Size is the sum of, if the table names its samples
	Line      int
}

// A Count is the abundance of a sequence in one sample.
type Count struct {
	Sample string
	Reads  int64
}

// A Reader reads the rows of one table.
type Reader struct {
	Options
	in   *infile.Rewinder
	warn func(string)
	splitter
	layout

	header      *header // nil if there is none
	above       int     // lines before the first row
	width       int     // cells that a row must have
	widest      int     // cells that a row may fill
	widthLine   int     // the line that set the width
	amongDNA    bool    // the sequences are mostly nucleotides
	saidRepeats bool

	shortHeader bool // the header has no cell above the row names
	inferredID  bool
	bedPlaces   bool     // the ids are made of the first three columns
	summed      []int    // the columns that add up to the abundance
	counts      []Count  // of the latest row
	samples     []string // the names of the summed columns
	across      []Row    // the rows left, if the sequences are in the header
}

// NewReader works out the layout of in, and commits it.
func NewReader(in *infile.Rewinder, o Options, warn func(string)) (*Reader, error) {
	r := &Reader{Options: o, in: in, warn: warn, layout: layout{none, none, none, none, none, none}}
	if top := r.findAcross(); top != nil {
		return r, r.readAcross(top)
	}
	r.header = findHeader(in, o)
	if err := r.measure(); err != nil {
		return nil, err
	}
	r.reportSkipped()
	if r.width > 0 {
		if err := r.layOut(); err != nil {
			return nil, err
		}
	}
	if r.seq != none {
		rows, _ := r.sample(r.anyRow) // Read meets any error again, after the rows before it
		r.amongDNA = !r.Text && mostlyNucleotides(rows, r.seq)
		if err := r.findSizes(rows); err != nil {
			return nil, err
		}
	}
	in.Rewind(r.above)
	in.Commit()
	return r, nil
}

// Paired reports whether each row holds two sequences.
func (r *Reader) Paired() bool { return r.seq2 != none }

// Read returns the next row, or io.EOF.
func (r *Reader) Read() (Row, error) {
	if len(r.across) > 0 {
		row := r.across[0]
		r.across = r.across[1:]
		return row, nil
	}
	for {
		cells, line, err := r.row()
		if err != nil {
			return Row{}, err
		}
		if r.header != nil && (r.width > 1 || !r.Text) && r.header.repeatedBy(cells) {
			if err := r.skipHeader(cells, line); err != nil {
				return Row{}, err
			}
			continue
		}
		at := func(column int) []byte {
			if column == none {
				return nil
			}
			return cells[column]
		}
		return Row{
			ID: r.idOf(cells), Seq: at(r.seq),
			ID2: bytes.TrimSpace(at(r.id2)), Seq2: at(r.seq2),
			Label: bytes.TrimSpace(at(r.label)), Size: r.sizeOf(cells), Counts: r.countsOf(cells), Line: line,
		}, nil
	}
}

// skipHeader passes over the header of a table that was joined to the first by cat.
func (r *Reader) skipHeader(cells [][]byte, line int) error {
	if !slices.Equal(namesOf(cells[:r.width]), r.header.names[:r.width]) {
		return r.in.Errorf(line, "a second header has the columns in another order; pass the tables as separate files")
	}
	if !r.saidRepeats {
		r.saidRepeats = true
		r.say("line %d: the header is repeated; repeats are skipped", line)
	}
	return nil
}

// row returns the cells of the next row and its line, and refuses a row of the wrong width.
func (r *Reader) row() (cells [][]byte, line int, err error) {
	cells, line, err = r.anyRow()
	if err == nil && (len(cells) < r.width || filled(cells) > r.widest) {
		count := len(cells)
		if count > r.width {
			count = filled(cells)
		}
		err = r.in.Errorf(line, "ragged table: %s here and %d on line %d%s",
			number.Count(count, "cell"), r.width, r.widthLine, r.otherFormats(cells))
	}
	return cells, line, err
}

// otherFormats is advice for input that may be no table at all.
func (r *Reader) otherFormats(cells [][]byte) string {
	if r.header != nil || r.Want == Labels || r.across != nil || r.Text || slices.ContainsFunc(cells, hasDNAWord) {
		return ""
	}
	return "; if each line is one string, pass --text or --in-format lines"
}

func (r *Reader) anyRow() (cells [][]byte, line int, err error) {
	for {
		text, err := r.in.Line()
		if err != nil {
			return nil, 0, err
		}
		if bytes.HasPrefix(bytes.TrimLeft(text, `" `), []byte("#q2:")) {
			continue // QIIME 2 gives the columns' types below the header
		}
		if !blank(text) || r.Text && r.isText(text) {
			line = r.in.LineNumber()
			cells, err = r.finish(text, r.in)
			return cells, line, err
		}
	}
}

// isText reports whether a line that looks like an empty row is text after all: punctuation that
// separates nothing, or in a table of nothing but two texts, a pair of empty ones.
func (r *Reader) isText(line []byte) bool {
	if bytes.IndexByte(line, r.Separator) >= 0 {
		return r.Paired() && r.width == 2
	}
	return r.width == 1 && len(bytes.TrimSpace(line)) > 0
}

// sampleRows is how many rows a guess rests on.
const sampleRows = 100

// sample returns copies of the first rows that next yields.
func (r *Reader) sample(next func() ([][]byte, int, error)) (rows [][][]byte, err error) {
	r.in.Rewind(r.above)
	for len(rows) < sampleRows && (len(rows) < 2 || !r.in.Enough()) {
		cells, _, err := next()
		if errors.Is(err, io.EOF) {
			break
		}
		if err != nil {
			return rows, err
		}
		row := make([][]byte, len(cells))
		for i, cell := range cells {
			row[i] = bytes.Clone(bytes.TrimSpace(cell))
		}
		rows = append(rows, row)
	}
	return rows, nil
}

// reportSkipped warns of the title and comments above the table.
func (r *Reader) reportSkipped() {
	end, skipped := r.above, 0
	if r.header != nil {
		end--
	}
	for r.in.Rewind(0); r.in.LineNumber() < end; {
		if line, _ := r.in.Line(); !blank(line) { // a line that was read before cannot fail
			skipped++
		}
	}
	if skipped > 0 {
		r.say("skipped %s of title or comment above the table", number.Count(skipped, "line"))
	}
}

func (r *Reader) say(format string, args ...any) {
	r.warn(r.in.Name() + ": " + fmt.Sprintf(format, args...))
}

func (r *Reader) errorf(format string, args ...any) error {
	return fmt.Errorf("%s: %w", r.in.Name(), fmt.Errorf(format, args...))
}
