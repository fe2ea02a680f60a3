package seqio

import (
	"bytes"
	"slices"

	"wad/cmd/internal/input/infile"
)

// The formats that only their content can choose, as messages name them.
const (
	formatBAM       = "BAM"
	formatSAM       = "SAM"
	formatVCF       = "VCF"
	formatTRF       = "the output of Tandem Repeats Finder"
	formatGenBank   = "GenBank"
	formatEMBL      = "EMBL"
	formatClustal   = "a Clustal alignment"
	formatStockholm = "a Stockholm alignment"
	formatPHYLIP    = "a PHYLIP alignment"
	formatNEXUS     = "a NEXUS alignment"
	formatMSF       = "an MSF alignment"
	formatMEGA      = "a MEGA alignment"
	formatGCG       = "GCG"
	formatPIR       = "PIR"
	formatMAF       = "a MAF alignment"
	formatGFA       = "a GFA graph"
)

// conversions has the way round each format that is known and not read.
var conversions = map[string]string{
	formatNEXUS: "convert it with seqret -sformat nexus -osformat fasta",
	formatMSF:   "convert it with seqret -sformat msf -osformat fasta",
	formatMEGA:  "convert it with seqret -sformat mega -osformat fasta",
	formatGCG:   "convert it with seqret -sformat gcg -osformat fasta",
	formatPIR:   "convert it with seqret -sformat pir -osformat fasta, or pass --in-format fasta if it is FASTA",
	formatMAF:   `convert it with awk '$1 == "s" {print ">" $2 ":" $3; print $7}'`,
	formatGFA:   `convert it with awk '$1 == "S" {print ">" $2; print $3}'`,
}

// signedFormat returns the format whose signature in starts with, or "". SAM and VCF that have lost
// their headers are tables too, and stay so if columns are chosen.
func signedFormat(in *infile.Rewinder, columnsChosen bool) string {
	var first []byte
	for first == nil {
		line, err := in.Line()
		if err != nil || in.Enough() {
			return ""
		}
		if format := signedComment(line); format != "" {
			return format
		}
		if !isBlank(line) && !isComment(line) {
			first = line
		}
	}
	switch {
	case startsWith(first, '>'):
		if isPIR(first, in) {
			return formatPIR
		}
		return ""
	case isSAMHeader(first), !columnsChosen && isSAMRecord(first):
		return formatSAM
	case !columnsChosen && isVCFRecord(first):
		return formatVCF
	case startsWith(first, '@'):
		if line, _ := in.Line(); isRepeatRow(line) {
			return formatTRF
		}
		return ""
	}
	return signedWords(first, slices.DeleteFunc(nextLines(in), isBlank))
}

// isPIR tells PIR from FASTA, as which its descriptions would be read as sequence. A record is
// ">P1;name", a line of description, and a sequence that ends in *.
func isPIR(header []byte, in *infile.Rewinder) bool {
	code, name, _ := bytes.Cut(header[1:], []byte{';'})
	if !slices.Contains([]string{"P1", "F1", "D1", "DL", "DC", "RL", "RC", "N1", "N3", "XX"}, string(code)) || len(name) == 0 || bytes.IndexByte(name, '=') >= 0 {
		return false
	}
	lines := nextLines(in)
	return len(lines) > 1 && !isLetters(bytes.TrimRight(lines[0], "* ")) &&
		slices.ContainsFunc(lines[1:], func(line []byte) bool { return bytes.HasSuffix(bytes.TrimSpace(line), []byte{'*'}) })
}

func signedComment(line []byte) string {
	switch {
	case hasPrefix(line, "##fileformat=VCF"), hasPrefix(line, "#CHROM\tPOS\tID\tREF\tALT\tQUAL\tFILTER\tINFO"):
		return formatVCF
	case hasPrefix(line, "# STOCKHOLM 1."):
		return formatStockholm
	case hasPrefix(line, "#NEXUS"), hasPrefix(line, "#nexus"):
		return formatNEXUS
	case hasPrefix(line, "!!NA_MULTIPLE_ALIGNMENT"), hasPrefix(line, "!!AA_MULTIPLE_ALIGNMENT"):
		return formatMSF
	case hasPrefix(line, "!!NA_SEQUENCE"), hasPrefix(line, "!!AA_SEQUENCE"):
		return formatGCG
	case bytes.EqualFold(bytes.TrimSpace(line), []byte("#mega")):
		return formatMEGA
	case hasPrefix(line, "##maf "):
		return formatMAF
	}
	return ""
}

// signedWords knows the formats whose first line is words, and tells them from the title of a FASTA
// file or a table by the lines below.
func signedWords(first []byte, below [][]byte) string {
	if hasPrefix(first, "H\tVN:Z:") {
		return formatGFA
	}
	if len(first) > 1000 || slices.ContainsFunc(below, func(line []byte) bool { return startsWith(line, '>') }) {
		return ""
	}
	// A table's header may be two numbers too, but then its rows have as many tabs.
	tabs := bytes.Count(first, []byte{'\t'})
	if _, _, isSize := phylipSize(first); isSize && len(below) > 0 && slices.ContainsFunc(below[0], isLetter) &&
		(tabs == 0 || bytes.Count(below[0], []byte{'\t'}) < tabs) {
		return formatPHYLIP
	}
	if tabs > 0 {
		return ""
	}
	says := func(text string) bool { return bytes.Contains(first, []byte(text)) }
	// Below a title of the same words, a table would have a separator before any space.
	rowBelow := len(below) == 0 || bytes.IndexByte(below[0], ' ') > 0 && bytes.IndexByte(below[0], ' ') == bytes.IndexAny(below[0], " \t") &&
		bytes.IndexByte(below[0], ',') < 0
	switch {
	case hasPrefix(first, trfTitle), isRepeatRow(first):
		return formatTRF
	case hasPrefix(first, "LOCUS ") && !bytes.ContainsAny(first, ",;") && (says("  ") || says(" bp") || says(" aa")), says("Genetic Sequence Data Bank"):
		return formatGenBank
	case hasPrefix(first, "ID   ") && (says(" BP.") || says(" AA.") || says("; SV ")):
		return formatEMBL
	case isClustalTitle(first) && rowBelow:
		return formatClustal
	case hasPrefix(first, "PileUp") && rowBelow, says(" MSF: ") && says("Check:"):
		return formatMSF
	}
	return ""
}

func hasPrefix(line []byte, prefix string) bool { return bytes.HasPrefix(line, []byte(prefix)) }

func isDigits(text []byte) bool { return len(text) > 0 && len(bytes.TrimLeft(text, "0123456789")) == 0 }

// isLetters reports whether text is one or more letters.
func isLetters(text []byte) bool {
	return len(text) > 0 && !slices.ContainsFunc(text, func(c byte) bool { return !isLetter(c) })
}

// warnIfUnterminated is for formats that programs write, and end with a line end.
func (p *policy) warnIfUnterminated(in *infile.Rewinder) {
	if in.Unterminated() {
		p.warn(here(in).String() + ": the last line has no line end, so the file may be cut short")
	}
}
