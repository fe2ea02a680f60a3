package extract

import (
	"bytes"
	"fmt"
	"slices"
	"strconv"

	"wad/cmd/internal/cells"
	"wad/cmd/internal/infile"
	"wad/lib/cluster"
)

// absent is the place of a column that the table lacks.
const absent = -1

// A Table reads the rows that wad-group or wad-cluster printed, with or without their header.
type Table struct {
	in     *infile.Reader
	quoted *cells.Splitter // nil for the table as it was printed, in which a quote is part of an id
	cells  [][]byte
	row    row
	rows   int // read so far

	width                       int // cells in a row; 0 before the first line
	id, cluster, medoid, strand int // the columns
}

// A row is what the table says of one record. Its bytes are valid until the next row.
type row struct {
	id, medoid []byte
	cluster    int
	reversed   bool
}

// NewTable reads a table from in.
func NewTable(in *infile.Reader) *Table { return &Table{in: in} }

func (t *Table) errorf(format string, args ...any) error {
	return fmt.Errorf("%s: line %d: %w", t.in.Name(), t.in.LineNumber(), fmt.Errorf(format, args...))
}

// next returns the next row, or io.EOF.
func (t *Table) next() (*row, error) {
	line, err := t.in.Line()
	for err == nil && isBlank(line) {
		line, err = t.in.Line()
	}
	if err != nil {
		return nil, err
	}
	if t.width == 0 && t.columnsFromHeader(line) {
		return t.next()
	}
	if t.split(line); t.width == 0 {
		if !t.columnsFromRow() {
			return nil, t.errorf("this is not a table of wad-group or wad-cluster, which has the columns id and cluster; " +
				"give the table on standard input or as --clusters, and the reads as arguments")
		}
	}
	t.rows++
	return t.parseRow()
}

func isBlank(line []byte) bool {
	return !slices.ContainsFunc(line, func(c byte) bool { return c != ' ' && c != '\t' && c != ',' && c != ';' })
}

func (t *Table) split(line []byte) {
	if t.quoted != nil {
		t.cells, _ = t.quoted.Split(line) // a quote left open shows in the number of cells, or in the id
		return
	}
	t.cells = t.cells[:0]
	for end := bytes.IndexByte(line, '\t'); end >= 0; end = bytes.IndexByte(line, '\t') {
		t.cells, line = append(t.cells, line[:end]), line[end+1:]
	}
	t.cells = append(t.cells, line)
}

// columnsFromHeader reads a header as it was printed, or as R, pandas or a spreadsheet saved it again.
func (t *Table) columnsFromHeader(line []byte) bool {
	find := func(name string) int {
		return slices.IndexFunc(t.cells, func(cell []byte) bool { return bytes.EqualFold(bytes.TrimSpace(cell), []byte(name)) })
	}
	for _, t.quoted = range []*cells.Splitter{nil, {Separator: '\t'}, {Separator: ','}, {Separator: ';'}} {
		t.split(line)
		t.id, t.cluster, t.medoid, t.strand = find("id"), find("cluster"), find("medoid"), find("strand")
		if t.id != absent && t.cluster != absent {
			t.width = len(t.cells)
			return true
		}
	}
	t.quoted = nil
	return false
}

// columnsFromRow tells which tool printed a table that has no header.
func (t *Table) columnsFromRow() bool {
	is := func(column int, values ...string) bool {
		return column < len(t.cells) && slices.Contains(values, string(t.cells[column]))
	}
	t.width, t.id, t.cluster = len(t.cells), 0, 1
	switch {
	case is(3, "+", "-") && len(t.cells) >= 5:
		t.medoid, t.strand = 2, 3
	case is(2, "core", "border", "noise") && len(t.cells) >= 4:
		t.medoid, t.strand = 3, absent
	default:
		return false
	}
	return true
}

func (t *Table) parseRow() (*row, error) {
	if len(t.cells) != t.width {
		return nil, t.errorf("the row has %d cells and the first has %d; is the table cut short?", len(t.cells), t.width)
	}
	r := &t.row
	r.id = t.cells[t.id]
	var err error
	if r.cluster, err = strconv.Atoi(string(bytes.TrimSpace(t.cells[t.cluster]))); err != nil || r.cluster < cluster.Noise {
		return nil, t.errorf("the cluster %.40q is not a whole number from -1 up", t.cells[t.cluster])
	}
	if t.medoid != absent {
		r.medoid = t.cells[t.medoid]
	}
	if t.strand != absent {
		strand := string(bytes.TrimSpace(t.cells[t.strand]))
		if r.reversed = strand == "-"; !r.reversed && strand != "+" {
			return nil, t.errorf("the strand %.40q is not + or -", t.cells[t.strand])
		}
	}
	return r, nil
}
