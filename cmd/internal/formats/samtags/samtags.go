// Package samtags reads SAM's optional fields, such as HP:i:1, as dorado and samtools also write them
// into the headers of FASTQ.
package samtags

import (
	"bytes"
	"slices"
	"strings"
)

// Value returns what follows a key, such as "HP:i:" or "barcode=", that starts a field of text, or nil. A field
// ends at a tab, or at a blank if it began after one.
func Value(text []byte, key string) []byte {
	for from := 0; ; {
		at := bytes.Index(text[from:], []byte(key))
		if at < 0 {
			return nil
		}
		at, from = from+at, from+at+len(key)
		ends := "\t"
		switch {
		case at == 0 || text[at-1] == '\t':
		case text[at-1] == ' ' || text[at-1] == ';':
			ends = "\t ;"
		default:
			continue
		}
		if length := bytes.IndexAny(text[from:], ends); length >= 0 {
			return text[from : from+length]
		}
		return text[from:]
	}
}

var (
	// These describe the bases in order, or one of the read's ends or strands: those of the SAM
	// specification, of minimap2, and of PacBio.
	stranded = strings.Fields("MM:Z Mm:Z MN:i OQ:Z BQ:Z E2:Z U2:Z MD:Z PT:Z CS:Z CQ:Z cs:Z cg:Z " +
		"dq:Z dt:Z iq:Z mq:Z sq:Z bl:Z bt:Z ql:Z qt:Z ma:i")
	// Other arrays have a value for each base or signal, or for some, as ML and mv do.
	ofWholeRead = []string{"sn:B", "bc:B"}
)

func dependsOnStrand(field []byte) bool {
	if len(field) < len("XX:Z:") || field[2] != ':' || field[4] != ':' {
		return false
	}
	tag, value := string(field[:4]), string(field[5:])
	return slices.Contains(stranded, tag) || tag[3] == 'B' && !slices.Contains(ofWholeRead, tag) ||
		tag[3] == 'A' && (value == "+" || value == "-")
}

// DropStranded removes from a header, in place, the fields that would be false of the read's other
// strand. It tells dropped the name of each.
func DropStranded(header []byte, dropped func(name []byte)) []byte {
	end := bytes.IndexAny(header, " \t")
	if end < 0 {
		return header
	}
	kept := header[:end]
	for rest := header[end:]; len(rest) > 0; {
		size := len(rest)
		if next := bytes.IndexAny(rest[1:], " \t"); next >= 0 {
			size = 1 + next
		}
		if dependsOnStrand(rest[1:size]) {
			dropped(rest[1:3])
		} else {
			kept = append(kept, rest[:size]...)
		}
		rest = rest[size:]
	}
	return kept
}
