package simulate

import (
	"bufio"
	"fmt"
	"io"
	"iter"
	"slices"
	"strconv"
	"strings"
)

// A Format is a way to write reads.
type Format string

// The formats that Write knows.
const (
	FASTA Format = "fasta"
	FASTQ Format = "fastq" // with a constant quality of 20, for reads that have none
	Table Format = "table" // the paper's columns: label, sample_id, sequence
	Lines Format = "lines" // sequences alone
	Truth Format = "truth" // FASTA of each molecule of a whole run, with ;size= and its reads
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
	case Truth:
		return Write(w, slices.Values(molecules(reads)), FASTA)
	default:
		return fmt.Errorf("unknown format %q", format)
	}
	out := bufio.NewWriter(w)
	if _, err := out.WriteString(header); err != nil {
		return err
	}
	for read := range reads {
		if read.Qual == "" {
			read.Qual = strings.Repeat("5", len(read.Seq))
		}
		if _, err := fmt.Fprintf(out, record, read.Label, read.ID, read.Seq, read.Qual); err != nil {
			return err
		}
	}
	return out.Flush()
}

// molecules returns a record for each molecule, in the order of their first reads.
func molecules(reads iter.Seq[Read]) (records []Read) {
	sizes := map[string]int{}
	for read := range reads {
		if sizes[read.Molecule]++; sizes[read.Molecule] == 1 && read.Molecule != "" {
			records = append(records, Read{Label: read.Label, Seq: read.Molecule})
		}
	}
	for i, r := range records {
		records[i].ID = r.Label + "_" + strconv.Itoa(i+1) + ";size=" + strconv.Itoa(sizes[r.Seq])
	}
	return records
}
