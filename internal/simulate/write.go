package simulate

import (
	"bufio"
	"fmt"
	"io"
	"iter"
	"strings"
)

// A Format is a way to write reads.
type Format string

// The formats that Write knows.
const (
	FASTA Format = "fasta"
	FASTQ Format = "fastq" // with a constant quality of 20
	Table Format = "table" // the paper's columns: label, sample_id, sequence
	Lines Format = "lines" // sequences alone
)

// Write prints the reads in the given format.
func Write(w io.Writer, reads iter.Seq[Read], format Format) error {
	var header, record string
	switch format {
	case FASTA:
		record = ">%[2]s\n%[3]s\n"
	case FASTQ:
		record = "@%[2]s\n%[3]s\n+\n%[4]s\n"
	case Table:
		header, record = "label\tsample_id\tsequence\n", "%[1]s\t%[2]s\t%[3]s\n"
	case Lines:
		record = "%[3]s\n"
	default:
		return fmt.Errorf("unknown format %q", format)
	}
	out := bufio.NewWriter(w)
	if _, err := out.WriteString(header); err != nil {
		return err
	}
	for read := range reads {
		if _, err := fmt.Fprintf(out, record, read.Label, read.ID, read.Seq, strings.Repeat("5", len(read.Seq))); err != nil {
			return err
		}
	}
	return out.Flush()
}
