package repeat

import "slices"

// shortestRun is the fewest bases that are clearer in brackets than without. A lone unit of four or five keeps
// them between other runs, where it shows that the frame holds: [TCTA]2 [TCTG]1 [TCTA]11.
const shortestRun = 6

// Describe returns the structure of an allele or a read that lies on the strand of the locus.
// Several goroutines may call it at once.
func (l *Locus) Describe(seq []byte) Structure {
	text, units := string(seq), make([][]unit, len(l.motifs))
	for m, motif := range l.motifs {
		units[m] = findUnits(text, motif)
	}
	return structure(text, l.motifs, repeats(new(parser).parse(text, l.motifs, units), l.strong))
}

func structure(seq string, motifs []string, tracts []tract) Structure {
	var spans []span
	for _, t := range tracts {
		spans = append(spans, t.spans...)
	}
	if spans = dropSlight(spans); len(spans) == 0 {
		return Structure{}
	}
	s := Structure{Start: int(spans[0].start)}
	for i, run := range spans {
		if i > 0 && spans[i-1].stop < run.start {
			s.Runs = append(s.Runs, Run{Bases: seq[spans[i-1].stop:run.start], Copies: 1, Motif: None, bare: true})
		}
		r := Run{Bases: seq[run.start:run.end], Copies: int((run.stop - run.start) / (run.end - run.start)), Motif: int(run.motif)}
		if run.edits > 0 && len(motifs[run.motif]) <= longestShort {
			r.Motif = None
		}
		s.Runs = append(s.Runs, r)
	}
	return s
}

// dropSlight leaves the runs that deserve brackets. The others become part of an interruption.
func dropSlight(spans []span) []span {
	slight := func(s span) bool { return s.stop-s.start < shortestRun }
	spans = slices.DeleteFunc(spans, func(s span) bool { return slight(s) && s.end-s.start < basesPerEdit })
	var kept []span
	for from := 0; from < len(spans); {
		// Of runs that touch, the lone units at either end go if bare bases lie beyond them.
		to := from + 1
		for to < len(spans) && spans[to-1].stop == spans[to].start {
			to++
		}
		touching := spans[from:to]
		for from > 0 && len(touching) > 0 && slight(touching[0]) {
			touching = touching[1:]
		}
		for to < len(spans) && len(touching) > 0 && slight(touching[len(touching)-1]) {
			touching = touching[:len(touching)-1]
		}
		kept, from = append(kept, touching...), to
	}
	return kept
}
