package varianttable

import (
	"bufio"
	"cmp"
	"slices"
	"strconv"
	"strings"

	"wad/cmd/internal/number"
	"wad/lib/variant"
)

func writeRow(out *bufio.Writer, cells ...string) {
	for i, cell := range cells {
		if i > 0 {
			out.WriteByte('\t')
		}
		out.WriteString(cell)
	}
	out.WriteByte('\n')
}

// WriteMain writes a row for each call. They go by sample and group, so that a genotype is in one place.
func (t *Table) WriteMain(out *bufio.Writer, header bool, digits number.Digits) {
	if header {
		writeRow(out, columns...)
	}
	type row struct{ sample, group, variant, call int }
	var rows []row
	for i, v := range t.Variants {
		for j, call := range v.Calls {
			rows = append(rows, row{call.Sample, v.Group, i, j})
		}
	}
	slices.SortFunc(rows, func(a, b row) int { return cmp.Or(a.sample-b.sample, a.group-b.group, a.variant-b.variant) })
	for _, r := range rows {
		v := t.Variants[r.variant]
		call := v.Calls[r.call]
		writeRow(out, t.id(r.variant), t.Samples[r.sample], t.groupName(r.group), strconv.FormatInt(call.Reads, 10), digits.Format(call.Share),
			strconv.Itoa(len(v.Seq)), status(call), t.note(v, call), notAvailable, notAvailable, notAvailable, string(v.Seq))
	}
}

// WriteFASTA writes each variant of the counts once.
func (t *Table) WriteFASTA(out *bufio.Writer) {
	for i, v := range t.Variants {
		if slices.ContainsFunc(v.Calls, t.counted) {
			out.WriteString(">" + t.id(i) + "\n" + string(v.Seq) + "\n")
		}
	}
}

// WriteCounts writes a row for each variant, with a column for each sample.
func (t *Table) WriteCounts(out *bufio.Writer, header bool) {
	if header {
		writeRow(out, append([]string{countsCorner}, t.Samples...)...)
	}
	row := make([]string, 1+len(t.Samples))
	for i, v := range t.Variants {
		if !slices.ContainsFunc(v.Calls, t.counted) {
			continue
		}
		for j := range row {
			row[j] = "0"
		}
		row[0] = t.id(i)
		for _, call := range v.Calls {
			if t.counted(call) {
				row[1+call.Sample] = strconv.FormatInt(call.Reads, 10)
			}
		}
		writeRow(out, row...)
	}
}

// WriteReads writes a row for each record, in the form that wad-extract takes.
func (t *Table) WriteReads(out *bufio.Writer, header bool, ids []string, records []variant.Record, assigned []variant.Assignment) {
	if header {
		writeRow(out, strings.Fields("id cluster medoid strand sample reason")...)
	}
	for i, a := range assigned {
		medoid, strand := ids[i], "+"
		if a.Variant != variant.None {
			if medoid = ids[t.Variants[a.Variant].Medoid]; a.Reverse {
				strand = "-"
			}
		}
		writeRow(out, ids[i], strconv.Itoa(a.Variant), medoid, strand, t.Samples[records[i].Sample], a.Reason.String())
	}
}
