package variant

import (
	"cmp"
	"context"
	"maps"
	"math"
	"slices"
	"sync"

	"wad/lib/internal/align"
	"wad/lib/variant/internal/assign"
	"wad/lib/variant/internal/chimera"
	"wad/lib/variant/internal/kmers"
	"wad/lib/variant/internal/pileup"
	"wad/lib/variant/internal/split"
)

const (
	// leastLead, about two to one, is the log odds by which a read must prefer one molecule.
	leastLead = 0.7
	// A read with worstFactor times the usual edits, beyond chance, is of some other molecule.
	worstFactor = 3
	// But a poor read has mostly gaps, and is forgiven poorGaps for each base.
	poorGaps = 0.02
	// parentFactor is how many times as common as a chimera its parents are: they were copied in at
	// least one more cycle.
	parentFactor = 2
)

// A placement is what became of a record, before the molecules are joined into variants.
type placement struct {
	molecule int32 // or None
	// edits and bases are of its alignment; distance also counts what it lacks.
	edits, bases, distance int32
	reason                 Reason
	reverse                bool
}

// sampleMolecules are those of one sample, among which its stray reads and chimeras look for parents.
type sampleMolecules struct {
	numbers []int // in run.molecules
	parents func() chimera.Parents
}

// bySample gathers the molecules. A sample's are indexed when first needed.
func (r *run) bySample() map[int]*sampleMolecules {
	samples := map[int]*sampleMolecules{}
	for i, mol := range r.molecules {
		if mol.dropped {
			continue
		}
		s := samples[mol.sample]
		if s == nil {
			s = &sampleMolecules{}
			s.parents = sync.OnceValue(func() chimera.Parents {
				seqs := make([][]byte, len(s.numbers))
				for j, number := range s.numbers {
					seqs[j] = r.molecules[number].Bases
				}
				return chimera.Parents{Seqs: seqs, Index: kmers.New(seqs)}
			})
			samples[mol.sample] = s
		}
		s.numbers = append(s.numbers, i)
	}
	return samples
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
	return inParallel(ctx, r.in.threads, len(tasks), func(worker, i int) error {
		defer done()
		p, t := &placers[worker], tasks[i]
		p.run = r
		chooser := p.chooser(own[t.pool])
		for _, c := range t.distinct {
			read, err := r.in.read(c, r.grouping.reverse[c[0]])
			if err != nil || ctx.Err() != nil {
				return err
			}
			found := p.placeRead(read, chooser, own[t.pool], samples[pools[t.pool].sample])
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
	if _, is := p.finder.Find(query, parents, func(int) bool { return true }, float64(2*errors)+1); is {
		return placement{molecule: None, reason: Chimeric}
	}
	if found.reason == Noise && !p.grouped {
		return p.placeStray(read, sample, func(*molecule) bool { return true })
	}
	return found
}

// placeStray tries the group of the allowed molecule that shares most words with a read, which may be turned.
func (p *placer) placeStray(read pileup.Read, sample *sampleMolecules, allowed func(*molecule) bool) placement {
	var numbers []int
	var reverse bool
	among := func(seq int) bool { return allowed(p.molecules[sample.numbers[seq]]) }
	for _, hit := range p.searcher.Best(sample.parents().Index, read.Bases, assign.MostTried, among) {
		if number := sample.numbers[hit.Seq]; numbers == nil || hit.Reverse == reverse && p.molecules[number].group == p.molecules[numbers[0]].group {
			numbers, reverse = append(numbers, number), hit.Reverse
		}
	}
	if reverse {
		read = read.Turned()
	}
	choice := p.chooser(numbers).Choose(read)
	// A read of another group, or of none, has shown that it is unlike them, so a small part will not do.
	if found := p.placementOf(&choice, numbers); found.reason == Ambiguous || 2*int(found.bases) > len(read.Bases) {
		return found
	}
	return placement{molecule: None, reason: Noise}
}

// dropEchoes drops each molecule that has too few witnesses and passes for a read of a better one. A
// noisy read that was given many times is such an echo, and may have a group to itself.
func (r *run) dropEchoes(own [][]int) {
	feeble := func(mol *molecule) bool { return mol.Weight < split.LeastReads(r.model, mol.Template) }
	samples, p := r.bySample(), placer{run: r}
	for _, mol := range r.molecules {
		if feeble(mol) {
			better := func(other *molecule) bool { return !feeble(other) && (!r.grouped || other.group == mol.group) }
			mol.dropped = p.placeStray(pileup.Read{Bases: slices.Clone(mol.Bases)}, samples[mol.sample], better).reason != Noise
		}
	}
	for i := range own {
		own[i] = slices.DeleteFunc(own[i], func(number int) bool { return r.molecules[number].dropped })
	}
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
	found := placement{molecule: int32(numbers[c.Molecule]), reason: Match, reverse: row.Strand == 1}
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

// findChimeras counts each molecule's reads, and marks those that two commoner ones of the sample make
// up. A chimera is no parent, or it would excuse the next, whose junction lies a little further on.
func (r *run) findChimeras(ctx context.Context) error {
	for i, p := range r.placements {
		if p.molecule != None {
			r.molecules[p.molecule].reads += r.in.records[i].Size
		}
	}
	samples := slices.Collect(maps.Values(r.bySample()))
	return inParallel(ctx, r.in.threads, len(samples), func(_, i int) error {
		var finder chimera.Finder
		s := samples[i]
		order := slices.Clone(s.numbers)
		slices.SortStableFunc(order, func(a, b int) int { return cmp.Compare(r.molecules[b].reads, r.molecules[a].reads) })
		for _, number := range order {
			mol := r.molecules[number]
			allowed := func(parent int) bool {
				p := r.molecules[s.numbers[parent]]
				return p.chimera == nil && p.reads >= parentFactor*max(1, mol.reads)
			}
			if c, is := finder.Find(mol.Template, s.parents(), allowed, 2*mol.mistakes); is {
				mol.chimera = &chimera.Chimera{Left: s.numbers[c.Left], Right: s.numbers[c.Right], Junction: c.Junction}
			}
			if ctx.Err() != nil {
				break
			}
		}
		return nil
	})
}
