package matrixio

import (
	"errors"
	"fmt"

	"wad/cmd/internal/cli/memory"
	"wad/cmd/internal/formats/recordid"
	"wad/lib/cluster"
)

type shape int

const (
	square shape = iota
	lowerAndDiagonal
	lower
	upperAndDiagonal
)

var errNoRow = errors.New("no row is left")

// denseMatrix is a matrix being read. Of a square it keeps the upper triangle. Rows are allocated as
// they arrive, so what a header claims costs next to nothing.
type denseMatrix struct {
	dialect
	shape shape
	ids   []string
	rows  [][]float64
	// nextRow returns the id of row i and the text of its values, of which there should be want.
	nextRow func(i, want int) (id string, values line, err error)
}

func newMatrix(n int, d dialect, nextRow func(i, want int) (string, line, error)) (*denseMatrix, error) {
	if n > maxMatrixRecords {
		return nil, fmt.Errorf("the matrix has more records than the limit of %d; cluster a list from wad-matrix --max-dist instead", maxMatrixRecords)
	}
	return &denseMatrix{dialect: d, ids: make([]string, n), rows: make([][]float64, n), nextRow: nextRow}, nil
}

func (m *denseMatrix) checkMemory() error {
	n := int64(len(m.ids))
	return memory.Check(n*(n-1)/2*8, fmt.Sprintf("a matrix of %d records", n), "cluster a list from wad-matrix --dedup --max-dist instead, or give the reads to wad-group")
}

func readMatrix(in *lines, l layout, o Options) (*Input, error) {
	m := &denseMatrix{}
	var err error
	switch l.kind {
	case noRecords:
	case phylip:
		m, err = openPhylip(in)
	case emboss:
		m, err = openEmboss(in)
	default:
		m, err = openTable(in, l, o.Warn)
	}
	if err != nil {
		return nil, err
	}
	if err := m.fill(o.Threads); err != nil {
		return nil, err
	}
	if extra, ok := in.next(); ok {
		return nil, extra.errorf("the matrix is not square: it has %d columns, and after as many rows comes %s", len(m.ids), quote(extra.text))
	}
	if m.shape == lower && m.likeIdentities() {
		o.Warn(in.source.Name() + ": every value but 0 is between 50 and 100, like percent identities, which are not distances (skani needs --distance)")
	}
	if renamed := recordid.Unique(m.ids); len(renamed) > 0 {
		o.Warn(fmt.Sprintf("repeated ids get a suffix: row %d is now %s (%d in all)", renamed[0]+1, m.ids[renamed[0]], len(renamed)))
	}
	input := newInput(m.ids)
	input.Distances, err = cluster.FromTriangle(m.rows)
	return input, err
}

// width returns how many values row i has in the file.
func (m *denseMatrix) width(i int) int {
	switch m.shape {
	case lower:
		return i
	case lowerAndDiagonal:
		return i + 1
	case upperAndDiagonal:
		return len(m.ids) - i
	default:
		return len(m.ids)
	}
}

// diagonal returns the place of row i's distance to itself among its values.
func (m *denseMatrix) diagonal(i int) int { return i - m.firstColumn(i) }

func (m *denseMatrix) firstColumn(i int) int {
	if m.shape == upperAndDiagonal {
		return i
	}
	return 0
}

// kept returns the part of row i's values that goes into the triangle.
func (m *denseMatrix) kept(i int, values []float64) []float64 {
	if m.shape == square || m.shape == upperAndDiagonal {
		return values[m.diagonal(i)+1 : m.width(i)]
	}
	return values[:i]
}

// readRow is nextRow with the checks for a matrix that is cut short.
func (m *denseMatrix) readRow(i int) (line, error) {
	n := len(m.ids)
	id, values, err := m.nextRow(i, m.width(i))
	switch {
	case errors.Is(err, errNoRow):
		return values, fmt.Errorf("the matrix is cut short or not square: it has %d of %d rows", i, n)
	case err != nil:
		return values, err
	case !values.ended && (i+1 < n || m.Count(values.text) < m.width(i)):
		return values, values.errorf("the matrix is cut short in row %d of %d", i+1, n)
	case !usable(id):
		return values, values.errorf("%w", errBadID)
	case m.shape == lower:
		err = values.checkEnded()
	}
	m.ids[i] = id
	return values, err
}

func (m *denseMatrix) likeIdentities() bool {
	some := false
	for _, row := range m.rows {
		for _, x := range row {
			if x != 0 && (x < 50 || x > 100) {
				return false
			}
			some = some || x != 0
		}
	}
	return some
}
