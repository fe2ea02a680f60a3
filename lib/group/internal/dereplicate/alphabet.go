package dereplicate

import (
	"maps"
	"slices"
	"unicode/utf8"

	"wad/lib/group/internal/compare"
	"wad/lib/internal/similarity"
)

// alphabetReads is the most distinct sequences from which the alphabet is found.
const alphabetReads = 4096

// FindAlphabet tells DNA from protein, and finds the effective size of the alphabet, from these records.
// That of DNA is always 4, so that the similarity of two reads depends on no other read.
func FindAlphabet(src Source, records []int32, text bool) (_ similarity.Alphabet, err error) {
	var ascii [utf8.RuneSelf]int64
	counts := map[rune]int64{}
	var seq []byte
	for _, record := range slices.Sorted(slices.Values(records)) {
		seq, err = src.Append(seq[:0], int(record))
		if err != nil {
			return similarity.Alphabet{}, err
		}
		if !text {
			compare.Fold(seq)
		}
		for _, r := range string(seq) {
			if r < utf8.RuneSelf {
				ascii[r]++
			} else {
				counts[r]++
			}
		}
	}
	var letters int64
	for c, n := range ascii {
		counts[rune(c)] = n
		if 'A' <= c && c <= 'Z' {
			letters += n
		}
	}
	// These four letters are a quarter of a protein, and N is unknown in DNA.
	bases := counts['A'] + counts['C'] + counts['G'] + counts['T']
	switch {
	case text:
		return similarity.Alphabet{Kind: similarity.Text, Size: effectiveSize(counts)}, nil
	case letters > 0 && 4*bases >= 3*(letters-counts['N']):
		return similarity.Alphabet{Kind: similarity.DNA, Size: 4}, nil
	}
	return similarity.Alphabet{Kind: similarity.Protein, Size: effectiveSize(counts)}, nil
}

// effectiveSize is 1/Σp² for the shares p of the symbols, and at least 2.
func effectiveSize(counts map[rune]int64) float64 {
	var total, squares float64
	for _, r := range slices.Sorted(maps.Keys(counts)) {
		n := float64(counts[r])
		total, squares = total+n, squares+float64(n*n)
	}
	return max(total*total/max(squares, 1), 2)
}
