package symbols

// Alphabet numbers symbols 1, 2, … in order of first appearance, which leaves 0 for a symbol it
// has not seen. The zero value is an empty alphabet of bytes.
type Alphabet struct {
	Unicode bool
	size    int32
	small   [256]int32
	large   map[int32]int32
}

// Size returns the number of symbols seen.
func (a *Alphabet) Size() int { return int(a.size) }

// Reset forgets every symbol.
func (a *Alphabet) Reset() {
	a.size = 0
	clear(a.small[:])
	clear(a.large)
}

func (a *Alphabet) code(symbol int32) int32 {
	if int(symbol) < len(a.small) {
		return a.small[symbol]
	}
	return a.large[symbol]
}

// Add numbers the new symbols of s.
func (a *Alphabet) Add(s []byte) {
	if !a.Unicode {
		for _, c := range s {
			if a.small[c] == 0 {
				a.size++
				a.small[c] = a.size
			}
		}
		return
	}
	for len(s) > 0 {
		symbol, size := next(s, true)
		if a.code(symbol) == 0 {
			a.add(symbol)
		}
		s = s[size:]
	}
}

func (a *Alphabet) add(symbol int32) {
	a.size++
	if int(symbol) < len(a.small) {
		a.small[symbol] = a.size
		return
	}
	if a.large == nil {
		a.large = map[int32]int32{}
	}
	a.large[symbol] = a.size
}

// Encode fills codes, which is Len(s) long, with the numbers of the symbols of s.
func Encode[T uint8 | int32](a *Alphabet, codes []T, s []byte) {
	if len(codes) == len(s) {
		for i, c := range s {
			codes[i] = T(a.small[c])
		}
		return
	}
	for i := range codes {
		symbol, size := next(s, true)
		codes[i], s = T(a.code(symbol)), s[size:]
	}
}
