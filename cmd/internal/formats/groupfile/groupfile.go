// Package groupfile writes and reads the groups that wad-group saves. docs/grouping.md
// describes the format: FASTA whose headers hold fields, between a first and a last record that
// have no sequence.
package groupfile

import (
	"crypto/sha256"
	"fmt"
	"hash"
	"net/url"
	"slices"
	"strings"
	"unicode/utf8"

	"wad/lib/group"
)

const (
	// The second version adds labels, parts and plusOnly. A file that has none is written as the first.
	firstVersion, secondVersion = "1", "2"

	opening  = "wad-groups"
	closing  = "wad-groups-end"
	plusOnly = "plus-only"
)

// The keys of the fields.
const (
	keyVersion       = "version"
	keyAlphabet      = "alphabet"
	keyAlphabetSize  = "alphabet-size"
	keyStrand        = "strand"
	keySimilarity    = "similarity"
	keyID            = "id"
	keyCopies        = "copies"
	keyFidelity      = "fidelity"
	keyMedoid        = "medoid"
	keyReads         = "reads"
	keyCut           = "cut"
	keyLeastFidelity = "least-fidelity"
	keyLabel         = "label"
	keyPart          = "part"
	keyDigest        = "digest"
)

// Saved is the content of a file.
type Saved struct {
	group.Model
	Similarity float64
	// IDs holds the ids of the records that the Model names by number.
	IDs []string
	// Labels is nil, or has one for each group.
	Labels []string
	// PlusOnly is set if the user asked for one strand.
	PlusOnly bool
}

func (s *Saved) version() string {
	hasParts := slices.ContainsFunc(s.Groups, func(g group.Group) bool { return len(g.OtherParts) > 0 })
	if hasParts || len(s.Labels) > 0 || s.PlusOnly {
		return secondVersion
	}
	return firstVersion
}

// Strand spells whether both strands are compared, as --strand does.
func Strand(both bool) string {
	if both {
		return "both"
	}
	return "plus"
}

func memberName(group, member int) string { return fmt.Sprintf("cluster%d.%d", group, member+1) }

// A digest covers the records and not their lines, so that a file may be wrapped or given other line ends.
type digest struct{ hash.Hash }

func newDigest() digest { return digest{sha256.New()} }

func (d digest) add(header, seq string) { _, _ = fmt.Fprintf(d, "%s\n%s\n", header, seq) }

func (d digest) String() string { return fmt.Sprintf("%x", d.Sum(nil)[:8]) }

// escape writes as %XX the bytes that could end a field, a line or a record, or be taken for binary data.
func escape(s string) string {
	var out strings.Builder
	isText := utf8.ValidString(s) && !strings.Contains(s, "\uFEFF")
	for _, c := range []byte(s) {
		if c <= ' ' || c == '%' || c == '>' || c == '@' || c == 0x7f || c >= utf8.RuneSelf && !isText {
			fmt.Fprintf(&out, "%%%02X", c)
		} else {
			out.WriteByte(c)
		}
	}
	return out.String()
}

func unescape(s string) (string, error) { return url.PathUnescape(s) }
