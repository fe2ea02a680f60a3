package dereplicate

import (
	"maps"
	"slices"
	"unicode/utf8"

	"wad/lib/internal/similarity"
)

// symbolCounts counts the symbols of an input.
type symbolCounts struct {
	bytes [4][256]int64 // in four tables, so that a run of one symbol does not wait on its own count
	runes map[rune]int64
}

func (s *symbolCounts) add(seq []byte, isText bool) {
	if isText {
		for _, r := range string(seq) {
			if r < utf8.RuneSelf {
				s.bytes[0][r]++
			} else {
				s.runes[r]++
			}
		}
		return
	}
	for i, c := range seq {
		s.bytes[i&3][c]++
	}
}

// alphabetOf tells DNA from protein, and finds the effective size of the alphabet.
func alphabetOf(parts []*symbolCounts, isText bool) similarity.Alphabet {
	counts := map[rune]int64{}
	for _, part := range parts {
		for c := range 4 * 256 {
			counts[rune(c%256)] += part.bytes[c/256][c%256]
		}
		for r, n := range part.runes {
			counts[r] += n
		}
	}
	a := similarity.Alphabet{Kind: similarity.Text}
	if !isText {
		var letters int64
		for c := 'A'; c <= 'Z'; c++ {
			letters += counts[c]
		}
		// These four letters are a quarter of a protein, and N is unknown in DNA.
		at, cg := counts['A']+counts['T'], counts['C']+counts['G']
		a.Kind = similarity.Protein
		if letters > 0 && 4*(at+cg) >= 3*(letters-counts['N']) {
			a.Kind = similarity.DNA
			counts = map[rune]int64{'A': min(counts['A'], counts['T']), 'T': max(counts['A'], counts['T']), // in an order that both strands give
				'C': min(counts['C'], counts['G']), 'G': max(counts['C'], counts['G'])}
		}
	}
	var total, squares float64
	for _, r := range slices.Sorted(maps.Keys(counts)) {
		n := float64(counts[r])
		total, squares = total+n, squares+float64(n*n)
	}
	a.Size = max(total*total/max(squares, 1), 2)
	return a
}
