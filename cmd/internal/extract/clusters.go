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

	"wad/cmd/internal/clustertable"
	"wad/cmd/internal/recordid"
	"wad/cmd/internal/samples"
	"wad/lib/cluster"
)

// Clusters is what is kept of each cluster, and of the noise.
type Clusters struct {
	byNumber map[int]*tally
	reads    int64        // in all, with their abundances
	samples  *samples.Set // nil unless the reads are counted by sample
}

// A tally is one cluster.
type tally struct {
	number   int
	size     int64
	bySample map[int]int64
	medoidID string // as the table has it
	medoid   *read  // nil until its row comes
}

func newClusters(files []string, bySample bool) *Clusters {
	c := &Clusters{byNumber: map[int]*tally{}}
	if bySample {
		c.samples = samples.NewSet(files)
	}
	return c
}

// add counts a record, and keeps its read if that is the medoid.
func (c *Clusters) add(r *clustertable.Row, record *record) error {
	size, sample, err := recordid.Fields(record.id)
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
	if c.samples != nil {
		if t.bySample == nil {
			t.bySample = map[int]int64{}
		}
		t.bySample[c.samples.Number(record.file, sample)] += size
	}
	switch {
	case r.Cluster == cluster.Noise:
	case string(r.Medoid) != t.medoidID:
		return fmt.Errorf("the medoid of cluster %d is %.80q here and %.80q above; the rows are not of one run", r.Cluster, r.Medoid, t.medoidID)
	case c.samples == nil && t.medoid == nil && bytes.Equal(r.ID, r.Medoid):
		t.medoid = &read{header: bytes.Clone(originalID(record)), seq: bytes.Clone(record.seq)}
	}
	return nil
}

// originalID is the id by which a record is found in its file, where a flag has moved an abundance into it.
func originalID(record *record) []byte {
	if words := bytes.Fields(record.header); len(words) > 0 && !bytes.HasPrefix(record.header, record.id) {
		return words[0]
	}
	return record.id
}

// DropSmall forgets the clusters of fewer than minSize reads, and returns their numbers and how
// many reads they have.
func (c *Clusters) DropSmall(minSize int64) (numbers []int, reads int64) {
	for number, t := range c.byNumber {
		if number != cluster.Noise && t.size < minSize {
			numbers, reads = append(numbers, number), reads+t.size
			delete(c.byNumber, number)
		}
	}
	return numbers, reads
}

// inOrder lists the clusters by number, and the noise last.
func (c *Clusters) inOrder() []*tally {
	return slices.SortedFunc(maps.Values(c.byNumber), func(a, b *tally) int { return cmp.Compare(uint(a.number), uint(b.number)) })
}

// WriteMedoids writes each cluster's medoid as FASTA, the largest cluster first.
func (c *Clusters) WriteMedoids(out *bufio.Writer) error {
	clusters := slices.DeleteFunc(c.inOrder(), func(t *tally) bool { return t.number == cluster.Noise })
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
		w.write(read{header: fmt.Appendf(nil, "%s;size=%d %s", clusterName(t.number), t.size, t.medoid.header), seq: t.medoid.seq})
	}
	return nil
}

// WriteCounts writes a row for each cluster, with a column for each sample.
func (c *Clusters) WriteCounts(out *bufio.Writer, header bool) {
	names := samples.Header("cluster", c.samples.Names())
	if header {
		out.WriteString(strings.Join(names, "\t") + "\n")
	}
	var line []byte
	for _, t := range c.inOrder() {
		line = strconv.AppendInt(line[:0], int64(t.number), 10)
		for sample := range names[1:] {
			line = strconv.AppendInt(append(line, '\t'), t.bySample[sample], 10)
		}
		out.Write(append(line, '\n'))
	}
}

func clusterName(number int) string {
	if number == cluster.Noise {
		return "noise"
	}
	return "cluster" + strconv.Itoa(number)
}
