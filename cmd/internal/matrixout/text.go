package matrixout

import (
	"fmt"
	"io"
	"strings"
	"unicode"

	"wad/cmd/internal/ordered"
)

// Dense writes the rows of a matrix. Errors of writing a header come from a later call.
type Dense interface {
	// Write adds rows, whose ids are ids[0], ids[1], …. It keeps no hold on rows.
	Write(ids []string, rows [][]float64) error
	// Flush returns when every row is written.
	Flush() error
}

// NewSquare writes a tab-separated matrix, or a rectangle, under a line of the columns' ids.
func NewSquare(out ordered.Output, columns []string, style Style) Dense {
	if !style.NoHeader {
		_, _ = io.WriteString(out, strings.Join(append([]string{""}, columns...), "\t")+"\n")
	}
	return newText(out, len(columns), '\t', func(id string) string { return id }, style)
}

// NewPhylip writes a relaxed square PHYLIP matrix.
func NewPhylip(out ordered.Output, ids []string, style Style, warn func(string)) Dense {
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
	return newText(out, len(ids), ' ', phylipName, style)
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
	*batcher[textRows]
	name      func(id string) string
	cellBytes int
}

type textRows struct {
	names []string
	cells []float64
}

func newText(out ordered.Output, width int, separator byte, name func(string) string, style Style) Dense {
	drain := func(lines []byte, rows *textRows) []byte {
		for i, name := range rows.names {
			lines = append(lines, name...)
			lines = append(style.Digits.AppendCells(lines, separator, rows.cells[i*width:][:width]), '\n')
		}
		rows.names, rows.cells = rows.names[:0], rows.cells[:0]
		return lines
	}
	return &text{newBatcher(out, style.Threads, drain), name, style.cellBytes()}
}

func (t *text) Write(ids []string, rows [][]float64) error {
	for i, row := range rows {
		t.current.names = append(t.current.names, t.name(ids[i]))
		t.current.cells = append(t.current.cells, row...)
		if err := t.added(len(ids[i]) + len(row)*t.cellBytes); err != nil {
			return err
		}
	}
	return t.pause()
}
