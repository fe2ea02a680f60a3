// Package consensus spells the molecule that some reads came from, and says how sure that is.
//
// The most typical read is a draft. Reads are aligned to it and vote on each place, and that is
// repeated until nothing changes. A few dozen reads do the early rounds, so a large pile is aligned
// about once.
package consensus

import (
	"bytes"

	"wad/lib/internal/align"
	"wad/lib/variant/internal/errormodel"
	"wad/lib/variant/internal/pileup"
)

const (
	// voters are enough to spell all but the places at which the reads are split about evenly.
	voters = 32
	// A vote may go back and forth, so the rounds are bounded: those of the voters, and of all reads.
	voterRounds, fullRounds = 4, 2
	// In a template of over longTemplate bases some place always does. It is settled once the reads' edits
	// change by less than one in settledEdits.
	longTemplate, settledEdits = 1 << 14, 200
)

// Builder builds consensuses on one goroutine.
type Builder struct {
	Model   *errormodel.Model // nil until it is learnt, and then the plain majority decides
	Ends    pileup.Ends
	Aligner align.Aligner
}

// Build returns the reads of rows, laid on their consensus.
func (b *Builder) Build(rows []pileup.Row) *pileup.Pile {
	few := pileup.Draw(rows, voters)
	p := b.settle(draft(few), few)
	if len(rows) > voters {
		p = b.Polish(pileup.New(p.Template, rows, &b.Aligner))
	}
	return p
}

// Polish returns p if its template is the consensus of its reads, and else lays them on that.
func (b *Builder) Polish(p *pileup.Pile) *pileup.Pile {
	for round := range fullRounds {
		bases := vote(p, b.Model)
		switch {
		case bytes.Equal(bases, p.Bases):
			return p
		case len(p.Rows) <= voters:
			return b.settle(bases, p.Rows)
		case round == 0 && len(bases) != len(p.Bases):
			// Gaps often take several rounds to fall into place.
			p = pileup.New(b.settle(bases, pileup.Draw(p.Rows, voters)).Template, p.Rows, &b.Aligner)
		default:
			p = pileup.New(b.Ends.Template(bases), p.Rows, &b.Aligner)
		}
	}
	return p
}

// settle lets a few rows vote on bases until they agree with it.
func (b *Builder) settle(bases []byte, rows []pileup.Row) *pileup.Pile {
	for round, before := 0, 0; ; round++ {
		p := pileup.New(b.Ends.Template(bases), rows, &b.Aligner)
		edits := 0
		for i := range p.Rows {
			edits += len(p.Rows[i].Edits)
		}
		if round == voterRounds || len(bases) > longTemplate && max(edits-before, before-edits)*settledEdits < edits {
			return p
		}
		before = edits
		if bases = vote(p, b.Model); bytes.Equal(bases, p.Bases) {
			return p
		}
	}
}
