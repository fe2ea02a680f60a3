// Package varianttable writes the files of wad-variants, and reads its main tables back to merge them.
package varianttable

import (
	"crypto/md5"
	"encoding/hex"
	"slices"
	"strconv"
	"strings"

	"wad/lib/repeat"
	"wad/lib/variant"
)

// columns are those of the main table.
var columns = strings.Fields("id sample group reads share length status note motif units structure sequence")

// StatusOK is the status of a call that is in no doubt.
const StatusOK = "ok"

// The other values of the column status, and that of a cell with nothing to say.
const (
	statusWeak    = "weak"
	statusChimera = "chimera"
	notAvailable  = "NA"
)

// bothPrimers is the Primers of a variant that needs no note on them.
const bothPrimers = 2

// A Table is variants with the names of their samples and groups.
type Table struct {
	Variants []variant.Variant
	Samples  []string // as they are printed
	// Groups names the first groups. The others are numbered from 0.
	Groups []string
	// Primers says that primers were sought, so that a variant without them gets a note.
	Primers bool

	HashIDs      bool
	KeepChimeras bool // count chimeric calls in the FASTA and the counts

	// Loci has the motifs of each group that has a repeat, and Structures each variant's. Describe fills them.
	Loci       map[int]*repeat.Locus
	Structures []repeat.Structure
}

// ID returns the name of a variant.
func (t *Table) ID(v int) string {
	if t.HashIDs {
		return hashID(t.Variants[v].Seq)
	}
	return "variant" + strconv.Itoa(v)
}

func hashID(seq []byte) string {
	sum := md5.Sum(seq)
	return hex.EncodeToString(sum[:])
}

// GroupName returns the name of a group.
func (t *Table) GroupName(group int) string {
	if group < len(t.Groups) {
		return t.Groups[group]
	}
	return strconv.Itoa(group - len(t.Groups))
}

// Status returns ok, weak or chimera.
func Status(call variant.Call) string {
	switch {
	case call.Chimera != nil:
		return statusChimera
	case call.Doubt != "":
		return statusWeak
	}
	return StatusOK
}

// Counted reports whether a call is in the FASTA and the counts.
func (t *Table) Counted(call variant.Call) bool { return call.Chimera == nil || t.KeepChimeras }

// A Tally sums up a Table.
type Tally struct {
	Groups   int
	Variants int   // those that are no chimera in some sample
	Chimeras int   // the others
	Reads    int64 // in the counts
	Primed   int64 // of those, the reads of variants with both primers
}

// Tally counts what the table holds.
func (t *Table) Tally() (sum Tally) {
	groups := map[int]bool{}
	for _, v := range t.Variants {
		groups[v.Group] = true
		if slices.ContainsFunc(v.Calls, func(call variant.Call) bool { return call.Chimera == nil }) {
			sum.Variants++
		}
		for _, call := range v.Calls {
			if !t.Counted(call) {
				continue
			}
			if sum.Reads += call.Reads; v.Primers == bothPrimers {
				sum.Primed += call.Reads
			}
		}
	}
	sum.Groups, sum.Chimeras = len(groups), len(t.Variants)-sum.Variants
	return sum
}
