package extract

import (
	"bufio"
	"bytes"
	"cmp"
	"errors"
	"fmt"
	"maps"
	"slices"
	"strconv"
	"strings"

	"wad/cmd/internal/formats/clustertable"
	"wad/cmd/internal/formats/recordid"
	"wad/cmd/internal/input/samples"
)

// Clusters is what is kept of each cluster, and of the noise.
type Clusters struct {
	fullIDs  bool
	byNumber map[int]*tally
	reads    int64 // in all, with their abundances
	// samples has their names, if the reads are counted by sample, and places the column of each number.
	samples []string
	places  []int
	// DroppedTags has those that were taken from the headers of reads that were turned over.
	DroppedTags []string
}

// A tally is one cluster.
type tally struct {
	number   int
	size     int64
	bySample map[int]int64
	medoidID string // as the table has it
	medoid   *read  // nil until its row comes
}

// add counts a record, and keeps its read if that is the medoid.
func (c *Clusters) add(r *clustertable.Row, record *record) error {
	size, _, err := recordid.Fields(record.id)
	if err != nil {
		return err
	}
	if c.reads += size; c.reads < 0 {
		return errors.New("the abundances add up to more than 9.2e18")
	}
	t := c.byNumber[r.Cluster]
	if t == nil {
		t = &tally{number: r.Cluster, medoidID: string(r.Medoid)}
		c.byNumber[r.Cluster] = t
	}
	t.size += size
	for _, share := range record.shares {
		if t.bySample == nil {
			t.bySample = map[int]int64{}
		}
		t.bySample[share.Sample] += share.Reads
	}
	switch {
	case r.Cluster == clustertable.Noise:
	case string(r.Medoid) != t.medoidID:
		return fmt.Errorf("the medoid of cluster %d is %.80q here and %.80q above; the rows are not of one run", r.Cluster, r.Medoid, t.medoidID)
	case record.shares == nil && t.medoid == nil && bytes.Equal(r.ID, r.Medoid):
		t.medoid = &read{header: bytes.Clone(c.originalID(record)), seq: bytes.Clone(record.seq)}
	}
	return nil
}

// originalID is the id by which a record is found in its file. There it may have tabs, and lacks an abundance that a
// flag has moved into it.
func (c *Clusters) originalID(record *record) []byte {
	header := recordid.Unmarked(record.header)
	switch words := bytes.Fields(header); {
	case len(words) == 0:
		return record.id
	case bytes.HasPrefix(recordid.Append(nil, header, 0), record.id):
		return header[:len(record.id)]
	case c.fullIDs:
		return header
	default:
		return words[0]
	}
}

// DropSmall forgets the clusters of fewer than minSize reads, and returns their numbers and how
// many reads they have.
func (c *Clusters) DropSmall(minSize int64) (numbers []int, reads int64) {
	for number, t := range c.byNumber {
		if number != clustertable.Noise && t.size < minSize {
			numbers, reads = append(numbers, number), reads+t.size
			delete(c.byNumber, number)
		}
	}
	return numbers, reads
}

// DropNoise forgets the noise, and returns how many reads it has.
func (c *Clusters) DropNoise() (reads int64) {
	if t := c.byNumber[clustertable.Noise]; t != nil {
		reads = t.size
	}
	delete(c.byNumber, clustertable.Noise)
	return reads
}

// noteTag is told of each tag that is dropped.
func (c *Clusters) noteTag(name []byte) {
	if !slices.Contains(c.DroppedTags, string(name)) {
		c.DroppedTags = append(c.DroppedTags, string(name))
	}
}

// inOrder lists the clusters by number, and the noise last.
func (c *Clusters) inOrder() []*tally {
	return slices.SortedFunc(maps.Values(c.byNumber), func(a, b *tally) int { return cmp.Compare(uint(a.number), uint(b.number)) })
}

// WriteMedoids writes each cluster's medoid as FASTA, the largest cluster first. As OTUs they have bare names.
func (c *Clusters) WriteMedoids(out *bufio.Writer, asOTUs bool) error {
	clusters := slices.DeleteFunc(c.inOrder(), func(t *tally) bool { return t.number == clustertable.Noise })
	for _, t := range clusters {
		if t.medoid == nil {
			return fmt.Errorf("the medoid of cluster %d, %.80q, is not among its reads; a table of wad-group --ref names the medoids of the saved run, so it can give only --counts",
				t.number, t.medoidID)
		}
		if err := t.medoid.check(); err != nil {
			return err
		}
	}
	slices.SortStableFunc(clusters, func(a, b *tally) int { return cmp.Compare(b.size, a.size) })
	w := newRecordWriter(out)
	for _, t := range clusters {
		header := []byte(clusterName(t.number))
		if !asOTUs {
			header = fmt.Appendf(header, ";size=%d %s", t.size, t.medoid.header)
		}
		w.write(read{header: header, seq: t.medoid.seq})
	}
	return nil
}

// WriteCounts writes a row for each cluster, with a column for each sample. As OTUs they have their medoids' names.
func (c *Clusters) WriteCounts(out *bufio.Writer, header, asOTUs bool) {
	names, rowName := samples.Header("cluster", c.samples), strconv.Itoa
	if asOTUs {
		names, rowName = append([]string{samples.OTUCorner}, samples.Spell(c.samples)...), clusterName
	}
	if header {
		out.WriteString(strings.Join(names, "\t") + "\n")
	}
	var line []byte
	counts := make([]int64, len(c.samples))
	for _, t := range c.inOrder() {
		clear(counts)
		for sample, reads := range t.bySample {
			counts[c.places[sample]] = reads
		}
		line = append(line[:0], rowName(t.number)...)
		for _, reads := range counts {
			line = strconv.AppendInt(append(line, '\t'), reads, 10)
		}
		out.Write(append(line, '\n'))
	}
}

func clusterName(number int) string {
	if number == clustertable.Noise {
		return "noise"
	}
	return "cluster" + strconv.Itoa(number)
}
