package seqio

import (
	"errors"

	"wad/cmd/internal/formats/regions"
	"wad/cmd/internal/formats/seqtable"
)

// The values of --in-format. With none, the content decides.
const (
	formatFASTA = "fasta"
	formatFASTQ = "fastq"
	formatTable = "table"
	formatLines = "lines"
)

// Flags are the input flags of every tool that reads sequences.
type Flags struct {
	InFormat string `name:"in-format" placeholder:"FORMAT" choices:"fasta,fastq,table,lines" help:"Read the input as fasta, fastq, table or lines. Default: tell from the content."`
	seqtable.Columns
	SizeCol    string `name:"size-col" placeholder:"COL" help:"Table column, or header field COL=N, of the abundances, which go into the ids as ;size=N; all sums a table's other columns."`
	SizeSuffix bool   `name:"size-suffix" help:"Read each id's ending _N as its abundance, as swarm writes it."`
	FullID     bool   `name:"full-id" help:"Use the whole header as the id, not just its first word."`
	Ungap      bool   `name:"ungap" help:"Drop the gap characters - and . from sequences."`
	Text       bool   `name:"text" help:"Read text, not sequences: keep case and blanks, count Unicode characters, one string a line."`

	regions *regions.Set // nil unless RunFlags has read some
	flank   int
}

// Check refuses flags that clash or would do nothing.
func (f Flags) Check() error {
	if f.Given() && f.InFormat != "" && f.InFormat != formatTable {
		return errors.New("--seq-col, --id-col and --label-col are for tables, not for --in-format " + f.InFormat)
	}
	if f.FullID && (f.InFormat == formatTable || f.InFormat == formatLines) {
		return errors.New("--full-id is for FASTA and FASTQ, not for --in-format " + f.InFormat)
	}
	if f.SizeCol != "" && f.SizeSuffix {
		return errors.New("--size-col and --size-suffix each say where the abundances are; pass one")
	}
	return f.tableOptions().Check()
}

func (f Flags) tableOptions() seqtable.Options {
	return seqtable.Options{Columns: f.Columns, SizeCol: f.SizeCol, Text: f.Text}
}
