// Package resolve finds the molecules behind one sample's reads of one group.
//
// The reads are split in two again and again, for as long as two molecules are likelier than one.
// A read may take a wrong turn high in that tree, so the leaves are then mended. Each level of the
// tree aligns the reads whose consensus has changed.
package resolve

import (
	"context"

	"wad/lib/variant/internal/consensus"
	"wad/lib/variant/internal/pileup"
	"wad/lib/variant/internal/split"
)

// mostMisses is how many drafts in a row may fit too few reads before the rest are given up as junk.
const mostMisses = 3

// Leaf is the reads of one molecule.
type Leaf struct {
	*pileup.Pile
	// Odds is the log of how much likelier it is to be a molecule than errors of a commoner one.
	Odds float64
}

// Resolver resolves groups on one goroutine.
type Resolver struct{ consensus.Builder }

// Resolve returns the molecules of some reads, the commonest first. It needs a model. If ctx
// ends it returns early.
func (r *Resolver) Resolve(ctx context.Context, rows []pileup.Row) []Leaf {
	var piles []*pileup.Pile
	for _, kind := range r.Kinds(rows) {
		piles = r.divide(ctx, piles, kind.Pile)
	}
	leaves := r.join(ctx, piles)
	if len(leaves) < 2 {
		return leaves
	}
	piles = nil
	for _, p := range r.reassign(ctx, leaves, rows) {
		piles = r.divide(ctx, piles, r.Polish(p))
	}
	return r.join(ctx, piles)
}

// Kinds sorts reads into piles whose reads align to one consensus. Most groups have one. Reads that
// are too few for a consensus are left out, unless there are no others.
func (r *Resolver) Kinds(rows []pileup.Row) []Leaf {
	var piles, small []Leaf
	for misses := 0; misses < mostMisses && len(rows) > 0 && (len(piles) == 0 || pileup.Weight(rows) >= split.FewestReads); {
		p := r.Build(rows)
		fit, rest := p.Part(func(row int) bool { return p.Fits(&p.Rows[row]) })
		if rows, misses = rest.Rows, misses+1; pileup.Weight(fit.Rows) >= split.FewestReads {
			piles, misses = append(piles, Leaf{Pile: fit}), 0
		} else if len(fit.Rows) > 0 {
			small = append(small, Leaf{Pile: fit})
		}
	}
	if len(piles) == 0 {
		return small
	}
	return piles
}

// divide appends the leaves of p.
func (r *Resolver) divide(ctx context.Context, leaves []*pileup.Pile, p *pileup.Pile) []*pileup.Pile {
	for ctx.Err() == nil {
		s := split.Best(p, r.Model)
		if s.Odds < split.LeastOdds {
			break
		}
		small, large := p.Part(func(row int) bool { return s.Side[row] })
		if len(small.Rows) > len(large.Rows) {
			small, large = large, small
		}
		leaves, p = r.divide(ctx, leaves, r.Polish(small)), r.Polish(large)
	}
	return append(leaves, p)
}
