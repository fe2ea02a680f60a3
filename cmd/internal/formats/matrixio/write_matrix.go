package matrixio

import (
	"fmt"
	"io"
	"strings"
	"unicode"

	"wad/internal/parallel"
)

// NewSquare writes a tab-separated matrix, or a rectangle, under a line of the columns' ids.
func NewSquare(out parallel.Output, columns []string, style Style) Dense {
	if !style.NoHeader {
		_, _ = io.WriteString(out, strings.Join(append([]string{""}, columns...), "\t")+"\n")
	}
	return newText(out, len(columns), '\t', func(id string) string { return id }, style)
}

// NewPhylip writes a relaxed square PHYLIP matrix. Short names are padded, which makes it strict
// PHYLIP too if no name is longer than ten bytes.
func NewPhylip(out parallel.Output, ids []string, style Style, warn func(string)) Dense {
	owners := make(map[string]string, len(ids))
	for _, id := range ids {
		name := phylipName(id)
		if other, taken := owners[name]; taken {
			warn(fmt.Sprintf("ids %q and %q are the same in PHYLIP, where blanks become _", other, id))
			break
		}
		owners[name] = id
	}
	if !style.NoHeader {
		_, _ = fmt.Fprintln(out, len(ids))
	}
	padded := func(id string) string {
		name := phylipName(id)
		return name + strings.Repeat(" ", max(strictName-len(name), 0))
	}
	return newText(out, len(ids), ' ', padded, style)
}

func phylipName(id string) string {
	// Not strings.Map, which would rewrite bytes that are not UTF-8.
	for _, r := range id {
		if unicode.IsSpace(r) {
			id = strings.ReplaceAll(id, string(r), "_")
		}
	}
	return id
}

// text is a matrix with a line for each row: its name, then the cells.
type text struct {
	batches   *parallel.Batcher[textRows]
	name      func(id string) string
	cellBytes int
}

type textRows struct {
	names []string
	cells []float64
}

func newText(out parallel.Output, width int, separator byte, name func(string) string, style Style) Dense {
	drain := func(lines []byte, rows *textRows) []byte {
		for i, name := range rows.names {
			lines = append(lines, name...)
			lines = append(style.Digits.AppendCells(lines, separator, rows.cells[i*width:][:width]), '\n')
		}
		rows.names, rows.cells = rows.names[:0], rows.cells[:0]
		return lines
	}
	return &text{parallel.NewBatcher(out, style.Threads, drain), name, style.cellBytes()}
}

func (t *text) Write(ids []string, rows [][]float64) error {
	for i, row := range rows {
		t.batches.Current.names = append(t.batches.Current.names, t.name(ids[i]))
		t.batches.Current.cells = append(t.batches.Current.cells, row...)
		if err := t.batches.Added(len(ids[i]) + len(row)*t.cellBytes); err != nil {
			return err
		}
	}
	return t.batches.Pause()
}

func (t *text) Flush() error { return t.batches.Flush() }
