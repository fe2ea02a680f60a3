package variant

import (
	"context"
	"math"
	"slices"

	"wad/internal/parallel"
	"wad/lib/internal/align"
	"wad/lib/variant/internal/assign"
	"wad/lib/variant/internal/chimera"
	"wad/lib/variant/internal/kmers"
	"wad/lib/variant/internal/pileup"
)

const (
	// leastLead, about two to one, is the log odds by which a read must prefer one molecule.
	leastLead = 0.7
	// A read with worstFactor times the usual edits, beyond chance, is of some other molecule.
	worstFactor = 3
	// But a poor read has mostly gaps, and is forgiven poorGaps for each base.
	poorGaps = 0.02
)

// A placement is what became of a record, before the molecules are joined into variants.
type placement struct {
	molecule int32 // or None
	// edits and bases are of its alignment; distance also counts what it lacks.
	edits, bases, distance int32
	growth                 int32 // of its tracts
	reason                 Reason
	reverse                bool
}

// placer places reads on one goroutine.
type placer struct {
	*run
	aligner  align.Aligner
	searcher kmers.Searcher
	finder   chimera.Finder
}

// place gives each read of some pools to one of the molecules that own lists for its pool.
func (r *run) place(ctx context.Context, pools []pool, own [][]int, progress func(float64)) error {
	type task struct {
		pool     int
		distinct []copies
	}
	var tasks []task
	for i := range pools {
		for batch := range slices.Chunk(pools[i].distinct, batchRecords) {
			tasks = append(tasks, task{i, batch})
		}
	}
	samples, placers, done := r.bySample(), make([]placer, r.in.threads), counter(len(tasks), progress)
	return parallel.Try(ctx, r.in.threads, len(tasks), func(worker, i int) error {
		defer done()
		p, t := &placers[worker], tasks[i]
		p.run = r
		chooser := p.chooser(own[t.pool])
		sample := samples[r.scopeOf(pools[t.pool].sample, pools[t.pool].group)]
		for _, c := range t.distinct {
			read, err := r.in.read(c, r.grouping.reverse[c[0]])
			if err != nil || ctx.Err() != nil {
				return err
			}
			found := p.placeRead(read, chooser, own[t.pool], sample)
			for _, record := range c {
				r.placements[record] = found
			}
		}
		return nil
	})
}

func (p *placer) chooser(numbers []int) *assign.Chooser {
	molecules := make([]*assign.Molecule, len(numbers))
	for i, number := range numbers {
		molecules[i] = p.molecules[number].Molecule
	}
	return assign.NewChooser(molecules, p.model, &p.aligner)
}

// placeRead tries the molecules of a read's pool, and if none fits well, the others of its sample.
func (p *placer) placeRead(read pileup.Read, chooser *assign.Chooser, own []int, sample *sampleMolecules) placement {
	choice := chooser.Choose(read)
	found := p.placementOf(&choice, own)
	if sample == nil || found.reason != Noise && choice.Clipped == 0 && choice.Edits <= beyondChance(choice.Expected, 2) {
		return found
	}
	parents := sample.parents()
	errors := max(choice.Expected, p.model.PerBase*float64(len(read.Bases)))
	query := p.ends.Window(read.Bases)
	if _, is := p.finder.Find(query, parents, func(int) bool { return true }, chimera.Slack{Errors: float64(2*errors) + 1}); is {
		return placement{molecule: None, reason: Chimeric}
	}
	if found.reason == Noise && !p.grouped {
		return p.placeStray(read, sample, func(*molecule) bool { return true })
	}
	return found
}

// beyondChance returns a count that is so many standard deviations above the one expected.
func beyondChance(expected, deviations float64) float64 {
	return expected + float64(deviations*(1+math.Sqrt(expected)))
}

func (p *placer) placementOf(c *assign.Choice, numbers []int) placement {
	switch {
	case c.Molecule < 0 || c.Far || c.Edits-min(float64(c.Gaps), poorGaps*float64(len(c.Row.Bases))) > beyondChance(float64(worstFactor*c.Expected), 4):
		return placement{molecule: None, reason: Noise}
	case c.Lead < leastLead:
		return placement{molecule: None, reason: Ambiguous}
	}
	mol, row := p.molecules[numbers[c.Molecule]], &c.Row
	found := placement{molecule: int32(numbers[c.Molecule]), growth: int32(c.Growth), reason: Match, reverse: row.Strand == 1}
	if c.Stutter {
		found.reason = Stutter
	}
	found.bases = int32(min(row.To, mol.End) - max(row.From, mol.Start))
	found.distance = int32(len(mol.Bases) - (row.To - row.From) + len(row.Bases) - (row.ReadTo - row.ReadFrom))
	for _, e := range row.Edits {
		if found.distance += e.Len; mol.Start <= int(e.Pos) && int(e.Pos) < mol.End {
			found.edits++
		}
	}
	return found
}
