package varianttable

import (
	"bufio"
	"cmp"
	"slices"
	"strconv"
	"strings"

	"wad/cmd/internal/formats/number"
	"wad/cmd/internal/input/samples"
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
		motif, units, structure := t.repeatCells(r.variant)
		writeRow(out, t.ID(r.variant), t.Samples[r.sample], t.GroupName(r.group), strconv.FormatInt(call.Reads, 10), digits.Format(call.Share),
			strconv.Itoa(len(v.Seq)), Status(call), t.note(v, call), motif, units, structure, string(v.Seq))
	}
}

// countedByID lists the variants of the counts. With HashIDs, equal ones of different regions go together.
func (t *Table) countedByID() (ids []string, variants map[string][]int) {
	variants = map[string][]int{}
	for i, v := range t.Variants {
		if slices.ContainsFunc(v.Calls, t.Counted) {
			id := t.ID(i)
			if variants[id] == nil {
				ids = append(ids, id)
			}
			variants[id] = append(variants[id], i)
		}
	}
	return ids, variants
}

// WriteFASTA writes each variant of the counts once.
func (t *Table) WriteFASTA(out *bufio.Writer) {
	ids, variants := t.countedByID()
	for _, id := range ids {
		out.WriteString(">" + id + "\n" + string(t.Variants[variants[id][0]].Seq) + "\n")
	}
}

// WriteCounts writes a row for each variant, with a column for each sample.
func (t *Table) WriteCounts(out *bufio.Writer, header bool) {
	if header {
		writeRow(out, append([]string{samples.OTUCorner}, t.Samples...)...)
	}
	ids, variants := t.countedByID()
	row, counts := make([]string, 1+len(t.Samples)), make([]int64, len(t.Samples))
	for _, id := range ids {
		clear(counts)
		for _, i := range variants[id] {
			for _, call := range t.Variants[i].Calls {
				if t.Counted(call) {
					counts[call.Sample] += call.Reads
				}
			}
		}
		row[0] = id
		for sample, reads := range counts {
			row[1+sample] = strconv.FormatInt(reads, 10)
		}
		writeRow(out, row...)
	}
}

// A Read is what became of one record of the input.
type Read struct {
	ID     string
	Sample int // or variant.None if it stands for several
	variant.Assignment
}

// WriteReads writes a row for each read, in the form that wad-extract takes. The variants' medoids index reads.
func (t *Table) WriteReads(out *bufio.Writer, header bool, reads []Read) {
	if header {
		writeRow(out, strings.Fields("id cluster medoid strand sample reason")...)
	}
	for _, r := range reads {
		medoid, strand, sample := r.ID, "+", notAvailable
		if r.Variant != variant.None {
			if medoid = reads[t.Variants[r.Variant].Medoid].ID; r.Reverse {
				strand = "-"
			}
		}
		if r.Sample != variant.None {
			sample = t.Samples[r.Sample]
		}
		writeRow(out, r.ID, strconv.Itoa(r.Variant), medoid, strand, sample, r.Reason.String())
	}
}
