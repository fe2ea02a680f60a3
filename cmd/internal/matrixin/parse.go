package matrixin

import (
	"fmt"
	"slices"
	"strconv"
	"sync/atomic"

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

// fill reads every row. This goroutine only copies lines; one for each batch parses them, and then
// waits for the batch before it, so that the fault reported is the same for any number of threads.
func (m *matrix) fill(threads int) error {
	idle := make(chan *batch, threads+1)
	for range cap(idle) {
		idle <- &batch{}
	}
	var failed atomic.Bool
	var err error
	outcome := make(chan *fault, 1)
	outcome <- nil
	for i := 0; i < len(m.ids) && err == nil && !failed.Load(); {
		b := <-idle
		err = m.load(b, i)
		i += len(b.lines)
		earlier, own := outcome, make(chan *fault, 1)
		outcome = own
		go func() {
			f := m.parse(b)
			if before := <-earlier; before != nil {
				f = before
			} else if f == nil && m.shape == square {
				f = m.checkSymmetry(b)
			}
			if f != nil {
				failed.Store(true)
			}
			own <- f
			idle <- b
		}()
	}
	if f := <-outcome; f != nil {
		return m.describe(f)
	}
	return err
}

func (m *matrix) load(b *batch, first int) error {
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

func (m *matrix) parse(b *batch) *fault {
	n, size := len(m.ids), 0
	for k, l := range b.lines {
		i := b.first + k
		b.values = slices.Grow(b.values[:k*n], n)[:(k+1)*n]
		values := b.values[k*n:][:m.width(i)]
		if column, err := m.parseValues(l.text, values); err != nil {
			return &fault{l, i, column, err}
		}
		if m.shape != lower && values[i] != 0 {
			return &fault{l, i, i, fmt.Errorf("is %v, but the diagonal must be 0; does the matrix hold similarities?", values[i])}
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

// parseValues fills values from text, which must hold no more and no fewer.
func (d dialect) parseValues(text []byte, values []float64) (column int, err error) {
	for j := range values {
		x, length := plainDecimal(text)
		if length > 0 && length+1 < len(text) && text[length] == d.separator {
			values[j], text = x, text[length+1:]
			continue
		}
		if text == nil {
			return -1, fmt.Errorf("has %d values, not %d; the matrix is not square, or is cut short", j, len(values))
		}
		var cell []byte
		cell, text = d.cut(text)
		if values[j], err = d.distance(cell); err != nil {
			return j, err
		}
	}
	if !d.exhausted(text) {
		return -1, fmt.Errorf("has %d values, not %d; the matrix is not square", len(values)+len(d.split(text)), len(values))
	}
	return 0, nil
}

// checkSymmetry compares what the batch holds left of the diagonal with the rows kept so far.
// Those are read by column, so it takes a tile of them at a time, which stays in the cache.
func (m *matrix) checkSymmetry(b *batch) *fault {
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

func (m *matrix) describe(f *fault) error {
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
