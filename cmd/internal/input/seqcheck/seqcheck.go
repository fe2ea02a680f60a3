// Package seqcheck looks at a sample of DNA or RNA for what makes distances mislead: reads from both
// strands, T in some records and U in others, and long runs of N.
package seqcheck

import (
	"bytes"
	"fmt"
	"math/rand/v2"
)

// Record is a sequence, in upper case, and its id.
type Record struct {
	ID  string
	Seq []byte
}

// Sample returns records from all over the input, always the same ones. The more there are, the
// more it takes, so that it still meets two reads of one locus when the loci are many.
func Sample(ids []string, seqs [][]byte) []Record {
	n := len(seqs)
	sample := make([]Record, min(n, 200+n/50, 5000))
	random := rand.New(rand.NewPCG(1, 1)) // a fixed step could meet only one of two alternating strands
	for k := range sample {
		from, to := k*n/len(sample), (k+1)*n/len(sample)
		i := from + random.IntN(to-from)
		sample[k] = Record{ids[i], seqs[i]}
	}
	return sample
}

// Warnings returns a message for each fault that the sample shows. bothStrands says that the distance
// tries both strands, and so also reads U as T.
func Warnings(sample []Record, bothStrands bool) []string {
	if !areNucleotides(sample) {
		return nil
	}
	var warnings []string
	if !bothStrands {
		if a, b, found := oppositeStrands(sample); found {
			warnings = append(warnings, fmt.Sprintf("the sequences seem to come from both strands (%s and %s, for one), "+
				"and a sequence is far from its reverse complement: pass --both-strands", a.ID, b.ID))
		}
		if dna, rna := firstWith(sample, 'T', 'U'), firstWith(sample, 'U', 'T'); dna != nil && rna != nil {
			warnings = append(warnings, fmt.Sprintf("T and U are mixed (%s has T and %s has U), and they count as different letters: "+
				"convert with seqkit replace -s -i -p U -r T, or pass --both-strands, which reads U as T", dna.ID, rna.ID))
		}
	}
	for _, r := range sample {
		if run := longRunOfN(r.Seq); run > 0 {
			return append(warnings, fmt.Sprintf("%s has a run of %d N, and such runs make unrelated sequences look alike: "+
				"remove them with seqkit replace -s -i -p 'N{%d,}' -r '', or use wad-group, which passes over them", r.ID, run, len(shortestRun)))
		}
	}
	return warnings
}

var isNucleotide = [256]int{'A': 1, 'C': 1, 'G': 1, 'T': 1, 'U': 1, 'N': 1, '-': 1, '.': 1}

func areNucleotides(sample []Record) bool {
	const head = 50
	nucleotides, all := 0, 0
	for _, r := range sample {
		for _, c := range r.Seq[:min(len(r.Seq), head)] {
			nucleotides += isNucleotide[c]
			all++
		}
	}
	return 10*nucleotides >= 9*all
}

// firstWith returns the first record that has more of one letter than of another.
func firstWith(sample []Record, more, fewer byte) *Record {
	for i, r := range sample {
		if n := bytes.Count(r.Seq, []byte{more}); n > 0 && n > bytes.Count(r.Seq, []byte{fewer}) {
			return &sample[i]
		}
	}
	return nil
}

var shortestRun = bytes.Repeat([]byte{'N'}, 10)

// longRunOfN returns the length of a run that sways the distance, or 0. A run of r letters adds about
// r² to the sum of the squared n-gram counts, to which the rest of a sequence adds about its length.
func longRunOfN(seq []byte) int {
	for rest := seq; ; {
		start := bytes.Index(rest, shortestRun)
		if start < 0 {
			return 0
		}
		after := bytes.TrimLeft(rest[start:], "N")
		if run := len(rest) - start - len(after); run*run >= len(seq)/2 {
			return run
		}
		rest = after
	}
}
