package symbols

import "bytes"

// Motif returns the shortest string of which s is a whole number of copies.
func Motif(s []byte) []byte {
	// Any such period divides the length, so take out one prime factor at a time.
	for rest, prime := len(s), 2; rest > 1; {
		switch {
		case prime*prime > rest && prime != rest:
			prime = rest
		case rest%prime != 0:
			prime++
		default:
			rest /= prime
			if period := len(s) / prime; bytes.Equal(s[period:], s[:len(s)-period]) {
				s = s[:period]
			}
		}
	}
	return s
}
