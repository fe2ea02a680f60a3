package seqtable

import (
	"bytes"
	"slices"
	"strconv"

	"wad/cmd/internal/formats/recordid"
)

// sizeNames are what programs call a column of abundances, best first.
var sizeNames = []string{"abundance", "duplicate_count", "count", "counts", "read_count", "reads", "total", "size"}

func count(cell []byte) (int64, bool) { return recordid.ParseCount(string(bytes.TrimSpace(cell))) }

func isCount(cell []byte) bool {
	_, ok := count(cell)
	return ok
}

// counts reports whether a column holds whole numbers and nothing else.
func counts(rows [][][]byte, column int) bool {
	return len(rows) > 0 && !slices.ContainsFunc(rows, func(row [][]byte) bool { return !isCount(row[column]) })
}

// allColumns, as --size-col, sums every column that has no other role.
const allColumns = "all"

// findSizes sums the samples if it is told to, or in a DADA2 table that has the sequences as row
// names. In any other table a column of numbers could mean anything, so it only points to the flag.
func (r *Reader) findSizes(rows [][][]byte) error {
	rest := r.unclaimed()
	if r.SizeCol == allColumns {
		if r.summed = rest; len(rest) == 0 {
			return r.errorf("--size-col all, but no column is left for counts")
		}
		return nil
	}
	if r.size != none || !r.WantSizes || slices.ContainsFunc(rows, func(row [][]byte) bool { return len(row) < r.width }) {
		return nil
	}
	numeric := slices.DeleteFunc(slices.Clone(rest), func(column int) bool { return !counts(rows, column) })
	named := slices.IndexFunc(sizeNames, func(name string) bool { return r.header != nil && slices.Contains(numeric, r.header.column(name)) })
	dada2, onlyCounts := r.hasRowNames() && r.seq == 0 && !r.Given(), len(numeric) == len(rest)
	switch {
	case len(numeric) == 0:
	case dada2 && onlyCounts:
		r.summed = numeric
		r.say("taking the sum of each row for its abundance, as in a DADA2 table; --size-col chooses one sample, and --seq-col 1 reads no abundances")
	case dada2:
		r.say("each row counts once, since not every column holds counts; --size-col chooses a column of abundances")
	case named >= 0:
		r.say("each row counts once; if the column %s holds abundances, pass --size-col %[1]s", bytes.TrimSpace(r.header.cells[r.header.column(sizeNames[named])]))
	case r.seq == 0 && r.width == 2 && r.header == nil:
		r.say("each row counts once; if column 2 holds abundances, pass --size-col 2")
	case r.seq == 0 && onlyCounts && len(rest) > 1:
		r.say("each row counts once; if the other columns hold counts by sample, --size-col all sums them")
	}
	return nil
}

// sizeOf returns a row's abundance as text, or nil if the table has none.
func (r *Reader) sizeOf(row [][]byte) []byte {
	if r.size != none {
		return append([]byte{}, bytes.TrimSpace(row[r.size])...)
	}
	if r.summed == nil {
		return nil
	}
	var sum int64
	for _, column := range r.summed {
		n, ok := count(row[column])
		if !ok {
			return append([]byte{}, row[column]...) // for the caller to refuse
		}
		sum = addCounts(sum, n)
	}
	return strconv.AppendInt(nil, sum, 10)
}

// countsOf returns the counts that sizeOf adds up, those of 0 too.
func (r *Reader) countsOf(row [][]byte) []Count {
	if r.header == nil || r.size != none {
		return nil
	}
	r.counts = r.counts[:0]
	for i, column := range r.summed {
		if i == len(r.samples) {
			r.samples = append(r.samples, string(bytes.TrimSpace(r.header.cells[column])))
		}
		n, _ := count(row[column]) // the caller refuses the sum of any that is no count
		r.counts = append(r.counts, Count{r.samples[i], n})
	}
	return r.counts
}

// addCounts stops just past the largest abundance, so that too large a sum is refused.
func addCounts(a, b int64) int64 { return min(a+b, recordid.MaxSize+1) }
