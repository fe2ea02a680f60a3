package panel

import (
	"math"

	"wad/lib/internal/kernel"
)

// Rough costs in nanoseconds, for choosing between ways that give the same result.
const (
	vectorGramCost = 0.06 // one n-gram of a query against one column of a dense table
	scalarGramCost = 0.3
	rootFactor     = 2 // of either, with square-root counts
	matchCost      = 2
	compareCost    = 20 // of a long match, or a chain
	symbolCost     = 48 // of the linear algorithm on one pair

	symbolsPerNanosecond = 8 // compared along a long match
)

const (
	maxDenseLevels = 12
	sampleSymbols  = 1 << 14
	maxTransitions = 1 << 22 // in one gramLevel
)

// chooseDenseLevels returns the K at which a pair should cost least. It counts the
// grams of a sample: more dense levels mean more grams to multiply, and fewer matches to list.
func (v *Vocabulary) chooseDenseLevels(seqs [][]byte, total int) int {
	sample, last := v.sample(seqs, total), v.deepest
	gramCost := vectorGramCost
	if kernel.Scalar(v.kernel) {
		gramCost = scalarGramCost
	}
	if v.sqrt {
		gramCost *= rootFactor
	}
	// A dense level takes a byte a gram in every column, padding included, and a seed takes 16
	// in every panel. Long strings leave most of a block as padding.
	panels := max(len(seqs)/MaxColumns, min(len(seqs), total/MaxBytes)) + 1
	memory := 32*total + 1<<22
	maxGrams, maxSeeds := memory/max(len(seqs)+kernel.Block, panels*kernel.Block), memory/(16*panels)

	best, bestCost := 0, math.Inf(1)
	denseCost, grams, tabled := 0.0, 0, 0
	seeds := sample.extend(v.radix())
	for k := 0; ; k++ {
		cost := denseCost
		// The whole set may hold grams that the sample lacks, but only so many.
		allSeeds := min(total, v.possibleGrams(k+1), seeds.size+seeds.singles*(total/max(sample.symbols, 1)))
		if grams += allSeeds; k >= v.skipped {
			tabled += allSeeds
			denseCost += gramCost * seeds.distinct
		}
		deeper := k < min(last, maxDenseLevels) && tabled <= maxGrams && grams*int(v.radix()) <= maxTransitions
		if !deeper && k == 0 {
			return 0
		}
		longer := sample.extend(v.radix())
		if k < last {
			cost += matchCost * (seeds.shared - longer.shared)
		}
		if cost < bestCost && (k == 0 || allSeeds <= maxSeeds) {
			best, bestCost = k, cost
		}
		if !deeper || denseCost >= bestCost {
			return best
		}
		seeds = longer
	}
}

// sample is some of the strings, with the number of the n-gram at each position.
type sample struct {
	codes, ids [][]int32
	symbols    int
	n, size    int // the current length, and how many grams it has
}

// gramCensus describes one level of a sample.
type gramCensus struct {
	size, singles int     // grams, and grams seen once
	distinct      float64 // grams of one string, on average
	shared        float64 // the dot product of two strings, on average
}

// sample takes evenly spaced strings: at least a few, so that there are pairs to judge by.
func (v *Vocabulary) sample(seqs [][]byte, total int) *sample {
	const fewest, longest = 4, 1 << 18
	s := &sample{size: 2}
	count := min(len(seqs), max(fewest, len(seqs)*sampleSymbols/(total+1)))
	for i := range count {
		seq := seqs[i*len(seqs)/count]
		if v.length(seq) == len(seq) {
			seq = seq[:min(len(seq), longest)]
		}
		codes := v.encode(nil, seq)
		s.codes, s.ids = append(s.codes, codes), append(s.ids, emptyGrams(nil, len(codes)))
		s.symbols += len(codes)
	}
	return s
}

// extend moves the sample one level up.
func (s *sample) extend(radix int32) gramCensus {
	level := gramLevel{size: 1}
	level.reserve(s.size, radix)
	for i, codes := range s.codes {
		s.ids[i] = s.ids[i][:max(len(codes)-s.n, 0)]
		level.add(s.ids[i], codes[min(s.n, len(codes)):], radix)
	}
	s.n, s.size = s.n+1, level.size

	c := gramCensus{size: level.size}
	before, own := make([]int, level.size), make([]int, level.size)
	for _, ids := range s.ids {
		for _, id := range ids {
			own[id]++
		}
		for _, id := range ids {
			if own[id] > 0 {
				c.distinct++
				c.shared += float64(own[id] * before[id])
				before[id] += own[id]
				own[id] = 0
			}
		}
	}
	for _, count := range before {
		if count == 1 {
			c.singles++
		}
	}
	strings := float64(len(s.ids))
	c.distinct /= max(strings, 1)
	c.shared /= max(strings*(strings-1)/2, 1)
	return c
}
