package panel

import "wad/lib/internal/ngram"

// Worker holds the scratch space for building and measuring. It serves one goroutine at a time.
type Worker struct {
	vocabulary *Vocabulary

	// For Prepare, and for each column in Build.
	byGram  []int32 // all zero between uses
	links   []link
	chained []bool
	ends    []int64
	counter *ngram.Counter
	builder trieBuilder

	// For Build.
	column   Query
	filer    filer
	repeated []bool // by seed
	large    [maxDenseLevels][]largeCount

	measurement measurement
}

// NewWorker returns a Worker for panels and queries of v.
func (v *Vocabulary) NewWorker() *Worker {
	keys := int(v.terminator())
	for _, level := range v.grams {
		keys = max(keys, level.size)
	}
	byGram := make([]int32, keys)
	w := &Worker{
		vocabulary: v,
		byGram:     byGram,
		counter:    ngram.NewCounter(v.alphabet.Unicode, false),
		builder:    trieBuilder{vocabulary: v, byKey: byGram},
		measurement: measurement{
			vocabulary: v,
			roots:      termTable{term: root},
			matcher:    matcher{vocabulary: v},
			corrector:  corrector{vocabulary: v, corrections: termTable{term: correction}},
		},
	}
	w.measurement.worker = w
	return w
}
