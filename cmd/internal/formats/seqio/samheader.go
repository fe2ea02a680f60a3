package seqio

import (
	"bytes"
	"regexp"
	"strconv"
	"strings"

	"wad/cmd/internal/formats/samtags"
)

// A ReadGroup is what the header of BAM or SAM says of some of its reads.
type ReadGroup struct {
	ID string
	// Sample is its SM, unless that is a placeholder or names a whole pool of barcodes.
	Sample string
	// Barcode is the one that dorado or lima has put in its ID, if any.
	Barcode string
	// Pooled is set if the file has read groups of several barcodes.
	Pooled bool
	// OfLibrary is set if dorado wrote Sample for the library, which is a pool if its reads have barcodes.
	OfLibrary bool

	library string
}

// A samHeader is the header of BAM or SAM.
type samHeader struct {
	sorted     bool
	references []reference
	ranks      map[string]int // in references
	groups     map[string]*ReadGroup
	firstGroup *ReadGroup
}

type reference struct {
	name   string
	length int
}

var barcodeOfID = regexp.MustCompile(`(?:_(barcode\d+)|/(\d+--\d+))(?:-[0-9A-F]{8})*$`) // samtools merge may add to it

// BarcodeOf returns the barcode that ends the ID of a read group, or "".
func BarcodeOf(readGroup string) string {
	if match := barcodeOfID.FindStringSubmatch(readGroup); match != nil {
		return match[1] + match[2]
	}
	return ""
}

// addLine takes in a line of the text. BAM has its references again after that, and those count.
func (h *samHeader) addLine(line []byte, withReferences bool) {
	field := func(key string) string { return string(bytes.TrimSpace(samtags.Value(line, key))) }
	switch {
	case hasPrefix(line, "@HD\t"):
		h.sorted = field("SO:") == "coordinate"
	case hasPrefix(line, "@SQ\t") && withReferences:
		length, _ := strconv.Atoi(field("LN:"))
		h.addReference(field("SN:"), length)
	case hasPrefix(line, "@RG\t"):
		g := &ReadGroup{ID: field("ID:"), Sample: field("SM:"), library: field("LB:")}
		g.Barcode = BarcodeOf(g.ID)
		if h.groups == nil {
			h.groups, h.firstGroup = map[string]*ReadGroup{}, g
		}
		h.groups[g.ID] = g
	}
}

func (h *samHeader) addReference(name string, length int) {
	if h.ranks == nil {
		h.ranks = map[string]int{}
	}
	h.ranks[name], h.references = len(h.references), append(h.references, reference{name, length})
}

// finish forgets each SM that names no sample. Older dorado writes the name of the whole pool, and so does
// lima unless it is given the samples.
func (h *samHeader) finish() {
	barcodes, names := map[string]bool{}, map[string]bool{}
	for _, g := range h.groups {
		if g.Barcode != "" {
			barcodes[g.Barcode], names[g.Sample] = true, true
		}
	}
	for _, g := range h.groups {
		g.Pooled = len(barcodes) > 1
		// dorado's ID has the name of its model, as in …_sup@v5.0.0.
		g.OfLibrary = g.Sample == g.library && (strings.HasPrefix(g.Barcode, "barcode") || strings.Contains(g.ID, "@v"))
		ofPool := g.Pooled && len(names) == 1 && names[g.Sample]
		if ofPool || g.Sample == "UnnamedSample" || g.Sample == "no_sample" || g.Sample == "no_sample_id" {
			g.Sample = ""
		}
	}
}

// groupOf returns the read group that some tags name. A read that names none is of the only one.
func (h *samHeader) groupOf(tags []byte) *ReadGroup {
	if len(h.groups) == 0 {
		return nil
	}
	id := samtags.Value(tags, "RG:Z:")
	if id == nil && len(h.groups) == 1 {
		return h.firstGroup
	}
	return h.groups[string(id)]
}
