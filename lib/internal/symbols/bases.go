package symbols

import "bytes"

// BaseCode numbers A, C, G and T from 0 to 3, so that a base's complement is 3 less its code.
// Every other byte is 4.
var BaseCode = func() (table [256]byte) {
	for c := range table {
		table[c] = 4
	}
	table['A'], table['C'], table['G'], table['T'] = 0, 1, 2, 3
	return table
}()

// CountBases counts each of A, C, G and T. Four passes in vectors are much quicker than one in bytes.
func CountBases(s []byte) (counts [4]int) {
	for code := range counts {
		counts[code] = bytes.Count(s, []byte{"ACGT"[code]})
	}
	return counts
}

// Plain reports whether s has only A, C, G and T.
func Plain(s []byte) bool {
	counts := CountBases(s)
	return counts[0]+counts[1]+counts[2]+counts[3] == len(s)
}
