package simulate

import (
	"bufio"
	"fmt"
	"io"
)

// A Format is a way to write reads.
type Format string

// The formats that Write knows.
const (
	FASTA Format = "fasta"
	Table Format = "table" // the paper's columns: label, sample_id, sequence
	Lines Format = "lines" // sequences alone
)

// Write prints the reads in the given format.
func Write(w io.Writer, reads []Read, format Format) error {
	var header, record string
	switch format {
	case FASTA:
		record = ">%[2]s\n%[3]s\n"
	case Table:
		header, record = "label\tsample_id\tsequence\n", "%s\t%s\t%s\n"
	case Lines:
		record = "%[3]s\n"
	default:
		return fmt.Errorf("unknown format %q", format)
	}
	out := bufio.NewWriter(w)
	if _, err := out.WriteString(header); err != nil {
		return err
	}
	for _, read := range reads {
		if _, err := fmt.Fprintf(out, record, read.Label, read.ID, read.Seq); err != nil {
			return err
		}
	}
	return out.Flush()
}
