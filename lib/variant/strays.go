package variant

import (
	"slices"
	"sync"

	"wad/lib/variant/internal/assign"
	"wad/lib/variant/internal/chimera"
	"wad/lib/variant/internal/kmers"
	"wad/lib/variant/internal/pileup"
)

// A scope is a sample, or one region of it. Neighbouring regions may share bases, and would pass for chimeras.
type scope struct{ sample, region int }

func (r *run) scopeOf(sample, group int) scope {
	if r.regions {
		return scope{sample, group}
	}
	return scope{sample: sample}
}

// sampleMolecules are those of one scope, among which its stray reads and chimeras look for parents.
type sampleMolecules struct {
	numbers []int // in run.molecules
	parents func() chimera.Parents
}

// bySample gathers the molecules. A scope's are indexed when first needed.
func (r *run) bySample() map[scope]*sampleMolecules {
	samples := map[scope]*sampleMolecules{}
	for i, mol := range r.molecules {
		if mol.dropped {
			continue
		}
		s := samples[r.scopeOf(mol.sample, mol.group)]
		if s == nil {
			s = &sampleMolecules{}
			s.parents = sync.OnceValue(func() chimera.Parents {
				seqs := make([][]byte, len(s.numbers))
				for j, number := range s.numbers {
					seqs[j] = r.molecules[number].Bases
				}
				return chimera.Parents{Seqs: seqs, Index: kmers.New(seqs)}
			})
			samples[r.scopeOf(mol.sample, mol.group)] = s
		}
		s.numbers = append(s.numbers, i)
	}
	return samples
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
	samples, p := r.bySample(), placer{run: r}
	for _, mol := range r.molecules {
		if mol.feeble {
			better := func(other *molecule) bool { return !other.feeble && (!r.grouped || other.group == mol.group) }
			sample := samples[r.scopeOf(mol.sample, mol.group)]
			mol.dropped = p.placeStray(pileup.Read{Bases: slices.Clone(mol.Bases)}, sample, better).reason != Noise
		}
	}
	for i := range own {
		own[i] = slices.DeleteFunc(own[i], func(number int) bool { return r.molecules[number].dropped })
	}
}
