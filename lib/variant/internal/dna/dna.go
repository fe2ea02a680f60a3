// Package dna turns letters into the codes that the stages work on, and back. A, C, G and T are 0
// to 3, and anything else is Unknown.
package dna

import "slices"

// Unknown is the code of N and of every other letter that names no one base.
const Unknown = 4

var codes = func() (table [256]byte) {
	for letter := range table {
		table[letter] = Unknown
	}
	for code, letters := range [...]string{"Aa", "Cc", "Gg", "TtUu"} {
		for _, letter := range letters {
			table[letter] = byte(code)
		}
	}
	return table
}()

// Encode turns letters into codes in place, and returns them.
func Encode(seq []byte) []byte {
	for i, letter := range seq {
		seq[i] = codes[letter]
	}
	return seq
}

// Letters spells bases in capitals.
func Letters(bases []byte) []byte {
	seq := make([]byte, len(bases))
	for i, code := range bases {
		seq[i] = "ACGTN"[code]
	}
	return seq
}

// Turn makes bases their reverse complement in place, and returns them.
func Turn(bases []byte) []byte {
	slices.Reverse(bases)
	for i, code := range bases {
		if code != Unknown {
			bases[i] = 3 - code
		}
	}
	return bases
}

// OnStrand returns bases, or if reverse is set a copy of their other strand.
func OnStrand(bases []byte, reverse bool) []byte {
	if reverse {
		return Turn(slices.Clone(bases))
	}
	return bases
}

// PurineLead returns how many more of the bases are A or G than C or T. The other strand has the opposite.
func PurineLead(bases []byte) (lead int) {
	for _, base := range bases {
		lead += [...]int{1, -1, 1, -1, Unknown: 0}[base]
	}
	return lead
}
