package matrixio

import (
	"errors"
	"fmt"
	"slices"
	"strconv"

	"wad/internal/parallel"
	"wad/internal/scratch"
)

// A batch is this many rows, or fewer if they are this many bytes. Sixteen rows compare with two
// cache lines of each earlier one.
const (
	batchRows  = 16
	batchBytes = 4 << 20
)

// batch is a few consecutive rows, on their way from text to the triangle.
type batch struct {
	first  int
	lines  []line
	text   []byte
	values []float64 // len(ids) for each row
}

// fault is what is wrong with a row, or with one of its cells if column is not negative. It is put
// into words only after reading has stopped, since until then ids are still being written.
type fault struct {
	line        line
	row, column int
	cause       error
}

func (f *fault) Error() string { return f.cause.Error() }

// fill reads every row. This goroutine only copies lines, and others parse them.
func (m *denseMatrix) fill(threads int) error {
	slots := threads + 1
	pipeline := parallel.NewPipeline(threads, slots)
	batches := make([]batch, slots+1) // one is loaded while the others are in the pipeline
	var loadErr, parseErr error
	for i, k := 0, 0; i < len(m.ids) && loadErr == nil && parseErr == nil; k++ {
		b := &batches[k%len(batches)]
		loadErr = m.load(b, i)
		if i == 0 && loadErr == nil { // by now the size is more than a header's claim
			if err := m.checkMemory(); err != nil {
				return err
			}
		}
		i += len(b.lines)
		var err error
		parseErr = pipeline.Go(func(parallel.Job) { err = m.parse(b) }, func() error {
			if err == nil && m.shape == square {
				return m.checkSymmetry(b)
			}
			return err
		})
	}
	if f, ok := errors.AsType[*fault](pipeline.Wait()); ok {
		return m.describe(f)
	}
	return loadErr
}

func (m *denseMatrix) load(b *batch, first int) error {
	b.first, b.lines, b.text = first, b.lines[:0], b.text[:0]
	for i := first; i < min(first+batchRows, len(m.ids)) && len(b.text) < batchBytes; i++ {
		l, err := m.readRow(i)
		if err != nil {
			return err
		}
		if start := len(b.text); l.text != nil {
			b.text = append(b.text, l.text...)
			l.text = b.text[start:]
		}
		b.lines = append(b.lines, l)
	}
	return nil
}

func (m *denseMatrix) parse(b *batch) error {
	n, size := len(m.ids), 0
	for k, l := range b.lines {
		i := b.first + k
		b.values = slices.Grow(b.values[:k*n], n)[:(k+1)*n]
		values := b.values[k*n:][:m.width(i)]
		if column, err := m.parseValues(l.text, values); err != nil {
			if column >= 0 {
				column += m.firstColumn(i)
			}
			return &fault{l, i, column, err}
		}
		if m.shape != lower && !isZeroIn(values, values[m.diagonal(i)]) {
			return &fault{l, i, i, fmt.Errorf("is %v, but the diagonal must be 0; does the matrix hold similarities?", values[m.diagonal(i)])}
		}
		size += len(m.kept(i, values))
	}
	slab := scratch.Large[float64](size)
	for k := range b.lines {
		i := b.first + k
		length := copy(slab, m.kept(i, b.values[k*n:][:n]))
		m.rows[i], slab = slab[:length], slab[length:]
	}
	return nil
}

// isZeroIn reports whether x, one of a row's values, is 0 but for rounding. Even among tiny
// similarities, that of a record to itself is the largest.
func isZeroIn(row []float64, x float64) bool {
	return x <= fineRounding || x < slices.Max(row) && x <= rounding*max(slices.Max(row), 1)
}

// parseValues fills values from text, which must hold no more and no fewer.
func (d dialect) parseValues(text []byte, values []float64) (column int, err error) {
	for j := range values {
		x, length := plainDecimal(text)
		if length > 0 && length+1 < len(text) && text[length] == d.Separator {
			values[j], text = x, text[length+1:]
			continue
		}
		if text == nil {
			return -1, fmt.Errorf("has %d values, not %d; the matrix is not square, or is cut short", j, len(values))
		}
		var cell []byte
		cell, text = d.Cut(text)
		if values[j], err = d.distance(cell); err != nil {
			return j, err
		}
	}
	if !d.Exhausted(text) {
		return -1, fmt.Errorf("has %d values, not %d; the matrix is not square", len(values)+len(d.Split(text)), len(values))
	}
	return 0, nil
}

// checkSymmetry compares what the batch holds left of the diagonal with the rows kept so far.
// Those are read by column, so it takes a tile of them at a time, which stays in the cache.
func (m *denseMatrix) checkSymmetry(b *batch) error {
	const tile = 64
	n := len(m.ids)
	for first := 0; first < b.first+len(b.lines); first += tile {
		for k, l := range b.lines {
			i, values := b.first+k, b.values[k*n:]
			for j := first; j < min(first+tile, i); j++ {
				if x, mirror := values[j], m.rows[j][i-j-1]; differ(x, mirror) {
					return &fault{l, i, j, fmt.Errorf("is %v, but %v the other way round; the matrix is not symmetric", x, mirror)}
				}
			}
		}
	}
	return nil
}

func (m *denseMatrix) describe(f *fault) error {
	row := quote(m.ids[f.row])
	if f.column < 0 {
		return f.line.errorf("row %s %w", row, f.cause)
	}
	column := strconv.Itoa(f.column + 1)
	if m.ids[f.column] != "" {
		column = quote(m.ids[f.column])
	}
	return f.line.errorf("row %s, column %s %w", row, column, f.cause)
}
