package main

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"io"
	"strings"

	"wad/cmd/internal/cli/memory"
	"wad/cmd/internal/formats/groupfile"
	"wad/cmd/internal/formats/number"
	"wad/cmd/internal/formats/seqio"
	"wad/cmd/internal/input/seqstore"
	"wad/cmd/internal/output/plots"
	"wad/cmd/internal/output/results"
	"wad/lib/group"
)

// heldInMemory is the most bytes of sequence that are kept out of the temporary file.
const heldInMemory = 16 << 20

var strands = map[string]group.Strands{"auto": group.AutoStrands, "both": group.BothStrands, "plus": group.PlusStrand}

// find groups the input.
func (c *command) find(ctx context.Context, files *results.Files) error {
	store := seqstore.New(heldInMemory)
	defer store.Close()
	ids, sizes, err := c.readAll(store)
	if err != nil {
		return err
	}
	t := tally{}
	t.truth, err = c.readLabels(ids)
	if err != nil {
		return err
	}
	// While the reads are grouped, their ids are one string, which takes half the memory.
	joined, count := strings.Join(ids, "\n"), len(ids)
	result, err := c.group(ctx, store, sizes)
	if err != nil {
		return err
	}
	ids = strings.SplitN(joined, "\n", count)
	saved := groupfile.Saved{Model: result.Model, Similarity: result.Similarity, IDs: ids}
	saved.PlusOnly = c.Strand == "plus" && result.Alphabet == group.DNA
	table := c.newTable(files.Table, saved)
	for i, place := range result.Records {
		table.write(ids[i], place, t.label(i))
		t.count(place, sizes[i])
	}
	if files.Saved != nil {
		saved.Labels = commonestLabels(result, t.truth, sizes)
		groupfile.Write(files.Saved.Writer, saved)
	}
	s, err := c.summarize(saved, &t, result.Records)
	if err != nil {
		return err
	}
	s.method, s.clusters, s.score = "tuned", len(result.Groups), result.Score
	if c.Given("similarity") {
		s.method = "fixed"
	}
	var picture plots.Groups
	if c.Plot != "" {
		picture, err = c.picture(ctx, result, &t)
		if err != nil {
			return err
		}
	}
	c.writeSummary(files.Summary, s)
	if err := files.Commit(picture.Save); err != nil {
		return err
	}
	c.warnOf(result, s)
	c.note(s)
	return nil
}

// commonestLabels returns the label with the most reads in each group, or nil without labels. Of those
// that tie, it takes the first in the alphabet.
func commonestLabels(result *group.Result, truth []string, sizes []int64) []string {
	if truth == nil {
		return nil
	}
	type key struct {
		group int
		label string
	}
	reads, labels := map[key]int64{}, make([]string, len(result.Groups))
	for i, place := range result.Records {
		if place.Group == group.Noise {
			continue
		}
		own, best := key{place.Group, truth[i]}, key{place.Group, labels[place.Group]}
		reads[own] += sizes[i]
		if cmp.Or(cmp.Compare(reads[best], reads[own]), cmp.Compare(own.label, best.label)) < 0 {
			labels[place.Group] = own.label
		}
	}
	return labels
}

// readAll puts the sequences in store, and returns their ids, made distinct, and their sizes.
func (c *command) readAll(store *seqstore.Store) (ids []string, sizes []int64, err error) {
	in, stop := c.open()
	defer stop()
	defer func() { _ = in.Close() }()
	for {
		record, err := in.Read()
		if errors.Is(err, io.EOF) {
			break
		}
		if err != nil {
			return nil, nil, err
		}
		id := string(record.ID)
		size, err := sizeOf(id, len(ids)+1)
		if err != nil {
			return nil, nil, err
		}
		ids, sizes = append(ids, id), append(sizes, size)
		if len(ids)%(1<<16) == 0 {
			if err := checkCount(len(ids)); err != nil {
				return nil, nil, err
			}
		}
		if err := store.Add(record.Seq); err != nil {
			return nil, nil, err
		}
	}
	seqio.MakeUnique(ids, c.Warn)
	return ids, sizes, store.Finish()
}

const inParts = "group a part with --save and assign the rest with --ref, as the workflows do"

// checkCount refuses a run as soon as it is known to be too large, and not after all has been read.
func checkCount(records int) error {
	const leastPerRecord = 48 // bytes that grouping takes beyond what reading has
	if records > group.MaxRecords {
		return fmt.Errorf("the input has more than %d records, which is the limit; %s", group.MaxRecords, inParts)
	}
	return memory.Check(int64(records)*leastPerRecord, fmt.Sprintf("grouping the first %d records", records), inParts)
}

func (c *command) group(ctx context.Context, store *seqstore.Store, sizes []int64) (*group.Result, error) {
	bar := c.Progress("records", int64(store.Len()))
	defer bar.Stop()
	result, err := group.FindIn(ctx, store, group.Options{
		Similarity: c.Similarity, Strands: strands[c.Strand], MinSize: c.MinSize, Text: c.Input.Text, Sizes: sizes, Threads: c.Threads,
		Progress: bar.Reach,
		Reserve: func(bytes int64) error {
			memory.CollectOftenerFor(bytes)
			return memory.Check(bytes, "the next step of grouping", inParts)
		},
	})
	switch {
	case errors.Is(err, group.ErrOneStrand):
		err = fmt.Errorf("%w; leave out --strand both", err)
	case errors.Is(err, group.ErrTooLarge):
		err = fmt.Errorf("%w; %s", err, inParts)
	}
	return result, err
}

func (c *command) picture(ctx context.Context, result *group.Result, t *tally) (plots.Groups, error) {
	between, err := result.Similarities(ctx, plots.MostMapped, c.Threads)
	p := plots.Groups{Noise: int(t.noiseReads), Cut: result.Similarity, Similarity: func(a, b int) float64 { return between[a][b] }}
	for _, g := range result.Groups {
		p.Sizes = append(p.Sizes, int(g.Reads))
		if t.truth != nil {
			p.Truth = append(p.Truth, map[string]int{})
		}
	}
	for i, label := range t.truth {
		if number := result.Records[i].Group; number != group.Noise {
			p.Truth[number][label]++
		}
	}
	for _, trial := range result.Trials {
		p.Cuts, p.Scores = append(p.Cuts, trial.Similarity), append(p.Scores, trial.Score)
	}
	return p, err
}

// warnOf says where the groups should not be taken on trust.
func (c *command) warnOf(result *group.Result, s summary) {
	switch {
	case s.records == 0:
	case len(result.Groups) == 0:
		c.Warn(fmt.Sprintf("the structure is weak or absent: no group has %s, so every record is noise", number.Count(int(c.MinSize), "read")))
	case result.Weak:
		c.Warn(fmt.Sprintf("the structure is weak: the groups score only %.2f, where clear ones score over 0.5; look at --plot before you rely on them", result.Score))
	}
	if result.DifferAtEnds {
		c.Warn("many groups differ from another only at the ends of their reads; if barcodes or adapters were left on, trim them and run again")
	}
	if result.Finer > 0 {
		c.Warn(fmt.Sprintf("group %d (%s) has clear parts; to split it, try --similarity %v",
			result.FinerGroup, number.Count(int(result.Groups[result.FinerGroup].Reads), "read"), result.Finer))
	}
}
