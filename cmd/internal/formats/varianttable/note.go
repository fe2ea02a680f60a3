package varianttable

import (
	"cmp"
	"fmt"
	"regexp"
	"slices"
	"strconv"
	"strings"

	"wad/lib/variant"
)

// The parts of a note. Merging reads them back, so the tables of earlier releases depend on these words.
const (
	noteSeparator = "; "
	chimeraNote   = "start of %s and end of %s joined after base %d"
	lengthsNote   = "reads of %d to %d bases"
	absentParent  = "a rare variant"
)

// primerNotes goes by the number of primers that were found.
var primerNotes = []string{"no primers found", "only one primer found"}

var chimeraPattern, lengthsPattern = pattern(chimeraNote), pattern(lengthsNote)

// pattern matches what a format prints.
func pattern(format string) *regexp.Regexp {
	return regexp.MustCompile("^" + strings.NewReplacer("%s", "(.+)", "%d", `(\d{1,9})`).Replace(format) + "$")
}

func (t *Table) note(v variant.Variant, call variant.Call) string {
	var parts []string
	if call.Doubt != "" {
		parts = append(parts, call.Doubt)
	}
	if c := call.Chimera; c != nil {
		parts = append(parts, fmt.Sprintf(chimeraNote, t.parent(c.Left), t.parent(c.Right), c.Junction))
	}
	if call.Longest > 0 {
		parts = append(parts, fmt.Sprintf(lengthsNote, call.Shortest, call.Longest))
	}
	if t.Primers && v.Primers < bothPrimers {
		parts = append(parts, primerNotes[v.Primers])
	}
	return cmp.Or(strings.Join(parts, noteSeparator), notAvailable)
}

func (t *Table) parent(v int) string {
	if v == variant.None {
		return absentParent
	}
	return t.ID(v)
}

// parseNote fills in what a note says. Its other words become the call's doubt.
func (r *row) parseNote(note string) {
	r.primers = bothPrimers
	if note == "" || note == notAvailable {
		return
	}
	var others []string
	for part := range strings.SplitSeq(note, noteSeparator) {
		if match := chimeraPattern.FindStringSubmatch(part); match != nil {
			r.call.Chimera, r.left, r.right = &variant.Chimera{}, match[1], match[2]
			r.call.Chimera.Junction, _ = strconv.Atoi(match[3])
		} else if match := lengthsPattern.FindStringSubmatch(part); match != nil {
			r.call.Shortest, _ = strconv.Atoi(match[1])
			r.call.Longest, _ = strconv.Atoi(match[2])
		} else if found := slices.Index(primerNotes, part); found >= 0 {
			r.primers = found
		} else {
			others = append(others, part)
		}
	}
	r.call.Doubt = strings.Join(others, noteSeparator)
}
