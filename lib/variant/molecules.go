package variant

import (
	"bytes"
	"cmp"
	"context"
	"slices"
	"strings"

	"wad/internal/parallel"
	"wad/lib/variant/internal/assign"
	"wad/lib/variant/internal/chimera"
	"wad/lib/variant/internal/consensus"
	"wad/lib/variant/internal/dna"
	"wad/lib/variant/internal/errormodel"
	"wad/lib/variant/internal/pileup"
	"wad/lib/variant/internal/resolve"
	"wad/lib/variant/internal/split"
)

const (
	// poolBases bounds the reads from which a pool's molecules are found: 4,000 of 1 kb, or 16,000
	// distinct ones of 250 bases.
	poolBases = 4 << 20
	// sureOdds, about a thousand to one, is the log odds of a split that is not in doubt.
	sureOdds = 7
	// mostRisk is the chance of a mistake that a consensus may have and not be in doubt.
	mostRisk = 0.1
)

// A molecule is a variant in one pool.
type molecule struct {
	*assign.Molecule
	sample, group             int
	doubt                     string
	feeble                    bool // it has too few witnesses to correct their errors
	sureSplit, unsureSpelling bool
	mistakes                  float64 // expected in its bases
	varies                    bool    // in length, more than errors explain
	dropped                   bool
	// These are known once every read is placed.
	reads             int64
	shortest, longest int              // of its reads, if it varies
	chimera           *chimera.Chimera // whose parents index all the molecules
}

// resolve finds the molecules of some pools.
func (r *run) resolve(ctx context.Context, pools []pool, progress func(float64)) ([][]*molecule, error) {
	found := make([][]*molecule, len(pools))
	resolvers := make([]resolve.Resolver, r.in.threads)
	done := counter(len(pools), progress)
	return found, parallel.Try(ctx, r.in.threads, len(pools), func(worker, i int) error {
		defer done()
		if pools[i].group == None {
			return nil
		}
		rows, err := pools[i].rows(r.in, r.grouping, r.model, poolBases)
		resolvers[worker].Model, resolvers[worker].Ends = r.model, r.ends
		for _, leaf := range resolvers[worker].Resolve(ctx, rows) {
			// A molecule of which too few reads were drawn is left for the search among the rest.
			feeble := pileup.Weight(leaf.Rows) < split.LeastReads(r.model, leaf.Template)
			if (!feeble || pools[i].bases(r.in) <= poolBases) && 2*bytes.Count(leaf.Bases, []byte{dna.Unknown}) < len(leaf.Bases) {
				found[i] = append(found[i], newMolecule(&pools[i], leaf, feeble, r.model))
			}
		}
		return err
	})
}

func newMolecule(p *pool, leaf resolve.Leaf, feeble bool, m *errormodel.Model) *molecule {
	risk := consensus.RiskOf(leaf.Pile, m)
	varies := consensus.Varies(leaf.Pile, m)
	if varies {
		risk.Lengths++
	}
	return &molecule{
		Molecule: assign.NewMolecule(leaf.Pile, m), sample: p.sample, group: p.group,
		doubt: doubtOf(leaf, feeble, risk), feeble: feeble, varies: varies,
		sureSplit: leaf.Odds >= sureOdds, unsureSpelling: feeble || max(risk.Bases, risk.Lengths) > mostRisk,
		// Few noisy reads leave some that no vote shows.
		mistakes: risk.Bases + m.PerBase*float64(len(leaf.Bases))/pileup.Weight(leaf.Rows),
	}
}

// count adds reads whose tracts have a growth.
func (mol *molecule) count(reads int64, growth int) {
	if mol.reads += reads; mol.varies {
		length := mol.Insert.To - mol.Insert.From + growth
		mol.shortest, mol.longest = min(cmp.Or(mol.shortest, length), length), max(mol.longest, length)
	}
}

func doubtOf(leaf resolve.Leaf, feeble bool, risk consensus.Risk) string {
	if feeble {
		return "too few independent reads to correct their errors"
	}
	var doubts []string
	if leaf.Odds < sureOdds {
		doubts = append(doubts, "may be errors of a commoner variant")
	}
	if slices.Contains(leaf.Bases[leaf.Start:leaf.End], dna.Unknown) {
		doubts = append(doubts, "no read knows some base")
	}
	if risk.Bases > mostRisk {
		doubts = append(doubts, "reads disagree on a base")
	}
	if risk.Lengths > mostRisk {
		doubts = append(doubts, "reads disagree on the length of a repeat")
	}
	return strings.Join(doubts, ", and ")
}
