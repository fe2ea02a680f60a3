package extract

import (
	"bufio"
	"bytes"
	"fmt"
	"slices"

	"github.com/shenwei356/bio/seq"
	"github.com/shenwei356/bio/seqio/fastx"
	"github.com/shenwei356/xopen"

	"wad/internal/iupac"
)

// A read is a record as it is written out. It is FASTQ unless qual is nil.
type read struct{ header, seq, qual []byte }

// reverse turns the read to its other strand, in place. RNA stays RNA, and a read with both T and U becomes DNA.
func (r read) reverse() {
	has := func(upper, lower byte) bool {
		return bytes.IndexByte(r.seq, upper) >= 0 || bytes.IndexByte(r.seq, lower) >= 0
	}
	respell := func(from, to byte) {
		const small = 'a' - 'A'
		for i, c := range r.seq {
			if c&^small == from {
				r.seq[i] = to | c&small
			}
		}
	}
	hasU := has('U', 'u')
	isRNA := hasU && !has('T', 't')
	if hasU {
		respell('U', 'T')
	}
	if iupac.Turn(r.seq); isRNA {
		respell('T', 'U')
	}
	slices.Reverse(r.qual)
}

// check refuses a line of --text that would be read back as a header.
func (r read) check() error {
	if r.qual == nil && (bytes.HasPrefix(r.seq, []byte(">")) || bytes.Contains(r.seq, []byte("\n>"))) {
		return fmt.Errorf("record %.80q has a line that starts with >, which FASTA cannot hold", r.header)
	}
	return nil
}

// A recordWriter writes unwrapped FASTA and FASTQ. Its errors stay in the bufio.Writer.
type recordWriter struct {
	out xopen.Writer
	seq seq.Seq // reused, to spare an allocation for each read
}

func newRecordWriter(out *bufio.Writer) *recordWriter {
	return &recordWriter{out: xopen.Writer{Writer: out}}
}

func (w *recordWriter) write(r read) {
	if r.qual != nil && len(r.qual) == 0 { // fastx would write FASTA
		w.out.WriteString("@" + string(r.header) + "\n\n+\n\n")
		return
	}
	w.seq.Seq, w.seq.Qual = r.seq, r.qual
	record := fastx.Record{Name: r.header, Seq: &w.seq}
	record.FormatToWriter(&w.out, 0)
	w.seq.Seq, w.seq.Qual = nil, nil
}
