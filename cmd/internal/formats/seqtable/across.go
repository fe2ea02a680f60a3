package seqtable

import (
	"bytes"
	"errors"
	"io"
	"slices"
	"strconv"

	"wad/cmd/internal/formats/number"
)

// findAcross looks for a table as DADA2 makes it: sequences across the header, and below them a row
// of counts for each sample. It returns that header with a cell for each column, or nil.
func (r *Reader) findAcross() [][]byte {
	if r.Text || r.SeqCol != "" || r.Want == Labels {
		return nil
	}
	_, lines, _ := r.linesBelow(0) // whoever reads the rows meets any error again
	r.Separator = r.separatorOf(lines)
	at := slices.IndexFunc(lines, func(line []byte) bool { return slices.ContainsFunc(splitLine(line, r.Separator), surelyDNA) })
	if at < 0 || at > titleRows || at+1 == len(lines) {
		return nil
	}
	top, next := splitLine(lines[at], r.Separator), splitLine(lines[at+1], r.Separator)
	if len(next) == len(top)+1 {
		top = slices.Insert(top, 0, nil) // write.table has no cell above the row names
	}
	if len(next) != len(top) || len(top) == 1 || namesOf(top).sequences() {
		return nil
	}
	sequences, numbers := 0, 0
	for column, cell := range top {
		if surelyDNA(cell) {
			sequences++
			if isCount(next[column]) {
				numbers++
			}
		}
	}
	// One sequence alone could be the name of a column, unless it stands beside row names.
	if 2*numbers <= sequences || 2*sequences < filled(top) || sequences == 1 && len(top[0]) > 0 {
		return nil
	}
	for r.in.Rewind(0); ; {
		if line, _ := r.in.Line(); bytes.Equal(line, lines[at]) { // a line that was read before cannot fail
			break
		}
	}
	r.above, r.widthLine, r.width, r.widest = r.in.LineNumber(), r.in.LineNumber(), filled(top), len(top)
	return top
}

// readAcross reads all of a table whose sequences are in its header. Each gets the sum of its
// column as its abundance, or the count in the sample that --size-col names.
func (r *Reader) readAcross(top [][]byte) error {
	var columns []int // those that hold counts of a sequence
	for column, cell := range top {
		if isDNA(cell) && len(cell) >= shortestDNA {
			columns = append(columns, column)
		}
	}
	sums, samples, bySample := make([]int64, len(top)), 0, make([][]Count, len(top))
	if r.SizeCol == allColumns {
		r.SizeCol = ""
	}
	r.across = make([]Row, 0, len(columns))
	r.in.Commit()
	for number := 1; ; number++ {
		row, line, err := r.row()
		if errors.Is(err, io.EOF) {
			break
		}
		if err != nil {
			return err
		}
		if r.SizeCol != "" && r.SizeCol != strconv.Itoa(number) && fold(r.SizeCol) != fold(string(row[0])) {
			continue
		}
		samples++
		name := string(bytes.TrimSpace(row[0]))
		if name == "" || columns[0] == 0 {
			name = strconv.Itoa(number)
		}
		for _, column := range columns {
			n, ok := count(row[column])
			if !ok {
				return r.in.Errorf(line, "%.30q is no count, in a table with sequences in its header", row[column])
			}
			sums[column] = addCounts(sums[column], n)
			// The first sequence has every sample, so that one with no reads is known.
			if n > 0 || column == columns[0] {
				bySample[column] = append(bySample[column], Count{name, n})
			}
		}
	}
	if samples != 1 && r.SizeCol != "" {
		return r.errorf("--size-col %s must name one sample, that is one row, of this DADA2 table, and names %d", r.SizeCol, samples)
	}
	r.say("reading %s from line %d, as in a DADA2 table, with their counts in %s as abundances",
		number.Count(len(columns), "sequence"), r.widthLine, number.Count(samples, "sample"))
	for _, column := range columns {
		r.across = append(r.across, Row{
			Seq: top[column], Size: strconv.AppendInt(nil, sums[column], 10), Counts: bySample[column], Line: r.widthLine,
		})
	}
	return nil
}
