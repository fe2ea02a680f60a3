// Package catalog finds which consensuses, of several samples or runs, are one variant.
//
// Two are one if they differ only at their ends. Each is compared with the few that have the rarest
// word of its middle, so the time is in step with their number.
package catalog

import (
	"bytes"

	"wad/lib/variant/internal/dna"
	"wad/lib/variant/internal/kmers"
	"wad/lib/variant/internal/pileup"
)

// leastLengthShare is how much of a variant another sample must have to be taken for it. Within one
// sample any part of it is a fragment.
const leastLengthShare = 0.8

// Entry is a consensus.
type Entry struct {
	*pileup.Template
	Group, Sample int
	// Settled keeps it from joining another group. Its own is a region, of which any part is the same place.
	Settled bool
}

// Home is the entry that another has joined, or the entry itself.
type Home struct {
	Entry   int
	Reverse bool // the two lie on opposite strands
}

// Leeway is how many bases at each end of two entries may differ, as far as their margins go. How far
// the ends reach never matters.
type Leeway int

// The leeways.
const (
	Exact       Leeway = 0
	PlainMargin Leeway = pileup.PlainMargin
	WideMargin  Leeway = pileup.WideMargin // where primers may lie
)

// Join gives each entry the first one that is the same variant.
func Join(entries []Entry, leeway Leeway) []Home {
	spans, seqs := make([]span, len(entries)), make([][]byte, len(entries))
	// Only the first of a spelling is indexed, or a variant would be met once for each sample.
	type spelling struct {
		bases string
		group int
	}
	first, equal := map[spelling]int{}, make([]int, len(entries))
	settled := map[int][]kmers.Hit{} // by group; these are few, and on one strand, so they need no index
	for i, e := range entries {
		spans[i] = spanOf(e.WithMargin(false))
		key := spelling{string(spans[i].bases), e.Group}
		if _, met := first[key]; !met {
			first[key] = i
			if e.Settled {
				settled[e.Group] = append(settled[e.Group], kmers.Hit{Seq: i})
			} else {
				seqs[i] = spans[i].bases
			}
		}
		equal[i] = first[key]
	}
	index, homes := kmers.New(seqs), make([]Home, len(entries))
	for i, e := range entries {
		if homes[i] = (Home{Entry: i}); equal[i] < i {
			homes[i] = homes[equal[i]]
			continue
		}
		bases, hits := spans[i].bases, settled[e.Group]
		if !e.Settled {
			hits = index.Containing(bases[len(bases)/4 : len(bases)-len(bases)/4])
		}
		for _, hit := range hits {
			other := entries[hit.Seq]
			if hit.Seq >= i || homes[hit.Seq].Entry != hit.Seq {
				continue
			}
			own, kept := spans[i].onStrand(hit.Reverse), spans[hit.Seq]
			fragment := e.Sample == other.Sample && len(own.bases) < len(kept.bases)
			alike := float64(min(len(own.bases), len(kept.bases))) >= leastLengthShare*float64(max(len(own.bases), len(kept.bases)))
			if (fragment || alike || e.Settled) && same(own, kept, int(leeway)) {
				homes[i] = Home{hit.Seq, hit.Reverse}
				break
			}
		}
	}
	return homes
}

// A span is a consensus without its primers or adapters.
type span struct {
	bases []byte
	ends  [2]end
}

// An end says how freely it may differ.
type end struct {
	margin int  // bases that do not count
	cut    bool // at a primer
	bare   bool // in a repeat, whose length then depends on it
}

func spanOf(t *pileup.Template) span {
	from, to, in := t.Start, t.End, t.Insert
	in.From, in.To = in.From+t.Adapters[0], in.To-t.Adapters[1]
	s := span{bases: t.Bases[in.From:in.To], ends: [2]end{{cut: in.CutFrom}, {cut: in.CutTo}}}
	for i := range t.Tracts {
		if tract := &t.Tracts[i]; t.Counts(tract) {
			start, stop, bareFrom, bareTo := t.Bounds(tract)
			from, to = max(in.From, min(from, start)), min(in.To, max(to, stop))
			s.ends[0].bare, s.ends[1].bare = s.ends[0].bare || bareFrom, s.ends[1].bare || bareTo
		}
	}
	s.ends[0].margin, s.ends[1].margin = from-in.From, in.To-to
	return s
}

func (s span) onStrand(reverse bool) span {
	if reverse {
		return span{dna.OnStrand(s.bases, true), [2]end{s.ends[1], s.ends[0]}}
	}
	return s
}

// same reports whether the shorter of two spans, less its margins, lies in the longer, and they
// agree in those margins but for the leeway.
func same(short, long span, leeway int) bool {
	if len(short.bases) > len(long.bases) {
		short, long = long, short
	}
	at := bytes.Index(long.bases, short.bases[short.ends[0].margin:len(short.bases)-short.ends[1].margin])
	if at < 0 {
		return false
	}
	before := at - short.ends[0].margin
	after := len(long.bases) - len(short.bases) - before
	for side, further := range [...]int{before, after} {
		if a, b := short.ends[side], long.ends[side]; further != 0 && (a.bare || b.bare || a.cut && b.cut) {
			return false
		}
	}
	from := max(-before, min(leeway, short.ends[0].margin))
	to := len(short.bases) - max(-after, min(leeway, short.ends[1].margin))
	return bytes.Equal(short.bases[from:to], long.bases[before+from:before+to])
}
