// Package iupac pairs the letters of DNA.
package iupac

var complements = func() (table [256]byte) {
	for c := range table {
		table[c] = byte(c)
	}
	for _, pair := range []string{"AT", "CG", "RY", "KM", "BV", "DH", "at", "cg", "ry", "km", "bv", "dh"} {
		table[pair[0]], table[pair[1]] = pair[1], pair[0]
	}
	return table
}()

// Complement returns the code that pairs with c, in the same case. Any other byte, U too, is its own.
func Complement(c byte) byte { return complements[c] }

// Turn makes seq its reverse complement, in place.
func Turn(seq []byte) {
	for i, j := 0, len(seq)-1; i <= j; i, j = i+1, j-1 {
		seq[i], seq[j] = complements[seq[j]], complements[seq[i]]
	}
}
