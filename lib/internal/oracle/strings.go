package oracle

import (
	"math/rand/v2"
	"strings"
)

// AllStrings returns every string over the letters, from the empty one up to maxLength.
func AllStrings(letters string, maxLength int) []string {
	all := []string{""}
	for i := 0; len(all[i]) < maxLength; i++ {
		for _, letter := range letters {
			all = append(all, all[i]+string(letter))
		}
	}
	return all
}

// Random returns length letters drawn uniformly.
func Random(rng *rand.Rand, letters string, length int) string {
	from := []rune(letters)
	s := make([]rune, length)
	for i := range s {
		s[i] = from[rng.IntN(len(from))]
	}
	return string(s)
}

// Repetitive returns up to maxLength letters of random stretches and tandem repeats.
func Repetitive(rng *rand.Rand, letters string, maxLength int) string {
	length := rng.IntN(maxLength + 1)
	var s []rune
	for len(s) < length {
		part := Random(rng, letters, 1+rng.IntN(1+maxLength/4))
		if rng.IntN(2) == 0 {
			motif := Random(rng, letters, 1+rng.IntN(4))
			part = strings.Repeat(motif, 1+rng.IntN(1+maxLength/4))
		}
		s = append(s, []rune(part)...)
	}
	return string(s[:length])
}

// Mutate returns s after the given number of random insertions, deletions and substitutions.
func Mutate(rng *rand.Rand, s, letters string, edits int) string {
	for range edits {
		runes := []rune(s)
		from := rng.IntN(len(runes) + 1)
		to := min(from+rng.IntN(2), len(runes))
		s = string(runes[:from]) + Random(rng, letters, rng.IntN(2)) + string(runes[to:])
	}
	return s
}

// Families returns count strings, many of them copies or near copies of earlier ones.
func Families(rng *rand.Rand, letters string, count, maxLength int) []string {
	all := []string{Repetitive(rng, letters, maxLength), ""}
	for len(all) < count {
		if rng.IntN(5) == 0 {
			all = append(all, Repetitive(rng, letters, maxLength))
		} else {
			all = append(all, Mutate(rng, all[rng.IntN(len(all))], letters, rng.IntN(4)))
		}
	}
	return all
}
