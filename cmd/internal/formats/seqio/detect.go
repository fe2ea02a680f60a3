package seqio

import (
	"bytes"
	"fmt"

	"wad/cmd/internal/formats/seqtable"
	"wad/cmd/internal/input/infile"
)

// glance is how many lines, beside leading comments, are looked at to tell the format.
const glance = 100

// detect tells the format of in from its first lines. A read error is left for the parser to meet.
func (p *policy) detect(in *infile.Rewinder) string {
	defer in.Rewind(0)
	if format := signedFormat(in, p.Given()); format != "" {
		if !p.Text {
			return format
		}
		p.warn(fmt.Sprintf("%s: this looks like %s, which is not read as such with --text", in.Name(), format))
	}
	in.Rewind(0)
	first := firstContent(in)
	if !p.Text {
		first = bytes.TrimLeft(first, " ")
	}
	switch {
	case startsWith(first, '>') && p.Given() && bytes.IndexByte(first, '\t') >= 0:
		return formatTable // FASTA through paste - -
	case startsWith(first, '>'):
		p.noteForText(in, "FASTA, since it starts with >", formatFASTA)
		return formatFASTA
	case startsWith(first, '@') && !p.Text && !p.Given():
		return formatFASTQ
	}
	lines := append([][]byte{first}, nextLines(in)...)
	switch {
	case startsWith(first, '@') && hasPlusLine(lines):
		p.noteForText(in, "FASTQ", formatFASTQ)
		return formatFASTQ
	case seqtable.HasHeader(in, p.Text):
		if !bytes.ContainsAny(first, "\t,;") && !p.Given() {
			p.noteForText(in, fmt.Sprintf("a table below the header %.30q", first), formatTable)
		}
		return formatTable
	}
	late := lateFormat(lines)
	switch {
	case late != "" && !p.Text:
		return late
	case p.Given() || !p.Text:
		return formatTable
	case late != "":
		p.warn(fmt.Sprintf("%s: reading each line as one string; if it is a title and then records, pass --in-format %s", in.Name(), late))
	case everyLineHasTab(lines):
		p.warn(in.Name() + ": reading each line as one string, tabs included; if it is a table, pass --in-format table or --seq-col")
	case seqtable.LikeHeader(lines):
		p.warn(fmt.Sprintf("%s: reading each line as one string, %.40q too; if that is a table's header, pass --seq-col", in.Name(), first))
	}
	return formatLines
}

// noteForText says that input was not read as lines, which is what --text leads one to expect.
func (p *policy) noteForText(in *infile.Rewinder, what, format string) {
	if p.Text {
		p.warn(fmt.Sprintf("%s: reading it as %s; pass --in-format lines if each line is one string, or --in-format %s to confirm", in.Name(), what, format))
	}
}

// firstContent returns the first line that is neither blank nor a comment, or nil.
func firstContent(in *infile.Rewinder) []byte {
	for !in.Enough() {
		line, err := in.Line()
		if err != nil {
			break
		}
		if trimmed := bytes.TrimSpace(line); len(trimmed) > 0 && !isComment(trimmed) {
			return line
		}
	}
	return nil
}

func nextLines(in *infile.Rewinder) (lines [][]byte) {
	for len(lines) < glance && !in.Enough() {
		line, err := in.Line()
		if err != nil {
			break
		}
		lines = append(lines, line)
	}
	return lines
}

// hasPlusLine reports whether the header lines[0] is followed by the + line of a FASTQ record.
func hasPlusLine(lines [][]byte) bool {
	for i, line := range lines {
		title, plus := bytes.CutPrefix(bytes.TrimSpace(line), []byte{'+'})
		if plus && i >= 2 && (len(title) == 0 || bytes.HasPrefix(lines[0][1:], title)) {
			return true
		}
	}
	return false
}

// lateFormat returns the format of records that begin below other text, or "".
func lateFormat(lines [][]byte) string {
	tabs := bytes.Count(lines[0], []byte{'\t'})
	for i, line := range lines {
		if startsWith(line, '@') && hasPlusLine(lines[i:]) {
			return formatFASTQ
		}
		// Among rows of a table, a > is the start of an id.
		if startsWith(line, '>') && (tabs == 0 || bytes.Count(line, []byte{'\t'}) != tabs) {
			return formatFASTA
		}
	}
	return ""
}

func everyLineHasTab(lines [][]byte) bool {
	for _, line := range lines {
		if bytes.IndexByte(line, '\t') < 0 {
			return false
		}
	}
	return true
}

func startsWith(line []byte, c byte) bool { return len(line) > 0 && line[0] == c }

func isComment(line []byte) bool {
	return startsWith(line, ';') || startsWith(line, '#') || startsWith(line, '!')
}
