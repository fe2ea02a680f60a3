package samples

import (
	"bytes"
	"cmp"
	"regexp"
	"strings"

	"wad/cmd/internal/formats/samtags"
	"wad/cmd/internal/formats/seqio"
)

// An origin is a sample as the input names it.
type origin struct {
	name string
	// run is set where the name means nothing outside one run, as that of a barcode does.
	run string
}

// A source is an origin, and the barcode that its name has taken the place of, if any.
type source struct {
	origin
	barcode string
}

// qualified returns the name with its run.
func (o origin) qualified() string {
	return strings.TrimSuffix(o.run, "/"+o.name) + "/" + o.name
}

// clues are what one read says of its sample, as it writes them. Reads with the same clues, in one file,
// have the same origin.
type clues struct {
	label, tagged, barcode, readGroup, run []byte
}

func (c *clues) appendTo(key []byte) []byte {
	for _, clue := range [...][]byte{c.label, c.tagged, c.barcode, c.readGroup, c.run} {
		key = append(append(key, clue...), '\n')
	}
	return key
}

// isPlain reports, quickly, whether a read surely has no clue and no abundance.
func isPlain(r *seqio.Record, f *file) bool {
	return !f.illumina && len(r.Counts) == 0 && r.ReadGroup == nil && !r.HasTags() &&
		bytes.IndexByte(r.Header, '=') < 0 && bytes.IndexByte(r.ID, '=') < 0
}

func cluesOf(r *seqio.Record, f *file) (c clues) {
	if bytes.IndexByte(r.Header, '=') >= 0 {
		c.label, c.barcode = label(r.Header), samtags.Value(r.Header, "barcode=")
		c.run = samtags.Value(r.Header, "runid=")
	}
	if c.label != nil {
		return clues{label: c.label}
	}
	if r.HasTags() {
		c.tagged, c.readGroup = r.Tag("SM:Z:"), r.Tag("RG:Z:")
		if c.barcode == nil {
			c.barcode = r.Tag("BC:Z:")
		}
	}
	if len(bytes.Trim(c.barcode, "ACGTN+-")) == 0 { // an index read
		c.barcode = nil
	}
	if f.illumina {
		c.run = flowCell(r.ID)
	}
	return c
}

// label returns the value of vsearch's ;sample= or ;barcodelabel=, or nil. It runs to the next semicolon, and
// so may hold blanks; but not on into other fields, which have = or :.
func label(header []byte) []byte {
	for field := range bytes.SplitSeq(header, []byte{';'}) {
		key, value, _ := bytes.Cut(field, []byte{'='})
		if !bytes.EqualFold(key, []byte("sample")) && !bytes.EqualFold(key, []byte("barcodelabel")) {
			continue
		}
		value, _, _ = bytes.Cut(value, []byte{'\t'})
		if word, rest, _ := bytes.Cut(value, []byte{' '}); bytes.ContainsAny(rest, "=:") {
			value = word
		}
		if value = bytes.TrimSpace(value); len(value) > 0 {
			return value
		}
	}
	return nil
}

// flowCell returns the third field of Illumina's id, which has seven or more.
func flowCell(id []byte) []byte {
	if bytes.Count(id, []byte{':'}) < 6 {
		return nil
	}
	_, id, _ = bytes.Cut(id, []byte{':'})
	_, id, _ = bytes.Cut(id, []byte{':'})
	return id[:bytes.IndexByte(id, ':')]
}

const unclassified = "unclassified"

var (
	kitName   = regexp.MustCompile(`^.*_(barcode\d+|` + unclassified + `)$`)
	isBarcode = regexp.MustCompile(`^(barcode\d+|` + unclassified + `|\d+--\d+)$`).MatchString
)

func withoutKit(barcode string) string { return kitName.ReplaceAllString(barcode, "$1") }

// source applies the rule auto. The read group is that of the file's header, or nil.
func (c *clues) source(group *seqio.ReadGroup, f *file) source {
	if c.label != nil {
		return source{origin: origin{name: string(c.label)}}
	}
	g := cmp.Or(group, &seqio.ReadGroup{ID: string(c.readGroup), Sample: string(c.tagged)})
	barcode, ofID := withoutKit(string(c.barcode)), seqio.BarcodeOf(g.ID)
	// lima numbers its barcodes, so the name of a file that has only one says more.
	if g.Pooled || strings.HasPrefix(ofID, "barcode") {
		barcode = cmp.Or(barcode, ofID, unclassified)
	}
	const runLength = 8 // as MinKNOW shortens it
	run, _, _ := strings.Cut(g.ID, "_")
	run, _, _ = strings.Cut(run, "/")
	if c.run != nil {
		run = string(c.run)
	}
	if f.illumina {
		run = strings.TrimPrefix(run+"_"+f.run, "_")
	} else {
		run = run[:min(len(run), runLength)]
	}
	o := origin{name: cmp.Or(g.Sample, barcode)}
	if g.OfLibrary {
		o.name = cmp.Or(barcode, g.Sample)
	}
	switch {
	case o.name == unclassified && f.own: // another tool may have sorted these reads into files since
		o.run = f.sample
	case isBarcode(o.name):
		o.run = f.runOf(run)
	case o.name != "": // lima leaves the pool's name in each of its files, unless it is told the samples
		o.run = limaBarcodes(f.sample)
	case f.own:
		o.name = f.sample
	default:
		o = origin{f.sample, f.runOf(run)}
	}
	return source{o, cmp.Or(barcode, ofID)}
}

// limaBarcodes returns the pair with which lima ends the name of a file, or "".
func limaBarcodes(name string) string {
	if end := name[strings.LastIndexByte(name, '.')+1:]; strings.Contains(end, "--") {
		return end
	}
	return ""
}
