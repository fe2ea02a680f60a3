package main

import (
	"fmt"
	"math"
	"strconv"
	"strings"

	"wad/cmd/internal/formats/groupfile"
	"wad/cmd/internal/formats/number"
	"wad/cmd/internal/output"
	"wad/lib/cluster"
	"wad/lib/group"
)

// A table writes the row of each record.
type table struct {
	out      *output.File
	groups   groupfile.Saved
	digits   number.Digits
	labelled bool
	row      []byte
}

func (c *command) newTable(out *output.File, groups groupfile.Saved) *table {
	t := &table{out: out, groups: groups, digits: c.Digits, labelled: c.Labels != ""}
	if !c.NoHeader {
		t.row = append(t.row, "id\tcluster\tmedoid\tstrand\tsimilarity"...)
		t.endRow("label", "group_label")
	}
	return t
}

func (t *table) write(id string, place group.Assignment, label string) {
	medoid, strand, groupLabel := id, "\t+\t", "NA"
	if place.Group != group.Noise {
		medoid = t.groups.IDs[t.groups.Groups[place.Group].Medoid]
	}
	if place.Group != group.Noise && t.groups.Labels != nil {
		groupLabel = t.groups.Labels[place.Group]
	}
	if place.Reverse {
		strand = "\t-\t"
	}
	t.row = strconv.AppendInt(append(append(t.row, id...), '\t'), int64(place.Group), 10)
	t.row = append(append(append(t.row, '\t'), medoid...), strand...)
	t.row = t.digits.Append(t.row, float64(place.Similarity))
	t.endRow(label, groupLabel)
}

func (t *table) endRow(label, groupLabel string) {
	if t.labelled {
		t.row = append(append(t.row, '\t'), label...)
	}
	if t.groups.Labels != nil {
		t.row = append(append(t.row, '\t'), groupLabel...)
	}
	t.out.Write(append(t.row, '\n'))
	t.row = t.row[:0]
}

// A tally counts the records, and the reads that they stand for.
type tally struct {
	records, noise    int
	reads, noiseReads int64
	truth             []string // nil without --labels
}

// mostReads is the most that a tally counts, as in package group.
const mostReads = 1 << 62

func (t *tally) count(place group.Assignment, size int64) {
	t.records, t.reads = t.records+1, t.reads+size
	if place.Group == group.Noise {
		t.noise, t.noiseReads = t.noise+1, t.noiseReads+size
	}
}

func (t *tally) label(record int) string {
	if t.truth == nil {
		return ""
	}
	return t.truth[record]
}

// A summary is what is reported of a run. What is unknown is NaN.
type summary struct {
	*tally
	groups          groupfile.Saved
	method          string
	clusters        int
	score, ari, nmi float64
}

func (c *command) summarize(groups groupfile.Saved, t *tally, places []group.Assignment) (s summary, err error) {
	s = summary{tally: t, groups: groups, score: math.NaN(), ari: math.NaN(), nmi: math.NaN()}
	if len(t.truth) > 0 {
		found := make([]int, len(places))
		for i, place := range places {
			found[i] = place.Group
		}
		s.ari, s.nmi, err = cluster.Agreement(found, t.truth)
	}
	return s, err
}

func (c *command) writeSummary(out *output.File, s summary) {
	if out == nil {
		return
	}
	format := func(x float64) string {
		if math.IsNaN(x) || s.records == 0 {
			return "NA"
		}
		return c.Digits.Format(x)
	}
	if !c.NoHeader {
		out.WriteString("n\tsimilarity\tstrand\tclusters\tnoise_fraction\tsilhouette\tari\tnmi\n")
	}
	// The similarity ignores --digits, since it must read back as itself.
	out.WriteString(strings.Join([]string{
		strconv.Itoa(s.records), fmt.Sprint(s.groups.Similarity), groupfile.Strand(s.groups.BothStrands), strconv.Itoa(s.clusters),
		format(float64(s.noise) / float64(s.records)), format(s.score), format(s.ari), format(s.nmi),
	}, "\t") + "\n")
}

// note prints the line of settings and counts.
func (c *command) note(s summary) {
	if s.records == 0 {
		return
	}
	compared := "one strand"
	if s.groups.BothStrands {
		compared = "both strands"
	} else if s.groups.Alphabet != group.DNA {
		compared = string(s.groups.Alphabet)
	}
	note := fmt.Sprintf("similarity %v (%s), %s: %s", s.groups.Similarity, s.method, compared, number.Count(s.records, "record"))
	if s.reads != int64(s.records) {
		note += fmt.Sprintf(" (%d reads)", s.reads)
	}
	note += fmt.Sprintf(", %s, %d noise", number.Count(s.clusters, "group"), s.noise)
	if s.clusters > 0 && !math.IsNaN(s.score) {
		note += fmt.Sprintf(", score %.3f", s.score)
	}
	if c.Labels != "" {
		note += fmt.Sprintf(", ARI %.3f, NMI %.3f", s.ari, s.nmi)
	}
	c.Notef("%s", note)
}
