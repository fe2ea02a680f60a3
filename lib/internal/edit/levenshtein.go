package edit

// Levenshtein returns the least number of insertions, deletions and substitutions that turn the
// pattern into t.
func (p *Pattern) Levenshtein(t []int32) int {
	return len(t) + p.sweep(t, crossLevenshtein)
}

// firstColumn is the table's left edge, where each cell is one more than the cell above.
var firstColumn = vector{^uint64(0), ^uint64(0), ^uint64(0), ^uint64(0)}

// crossLevenshtein is Myers' algorithm (J. ACM 46, 1999). It returns how much the last column
// rises over the strip.
//
// Vectors mark the cells that are one more (up) or one less (down) than the cell above, that
// equal the cell above and to the left (level), and that are one less than (fall) or at most
// (noRise) the cell to the left. The last two are shifted down a row, so they carry.
func crossLevenshtein(s strip, m matcher, text []int32, carries []uint8) int {
	up, down := firstColumn, vector{}
	words := min(s.words(), stripWords)
	carries = carries[:len(text)]
	for j, symbol := range text {
		match := m.rows(symbol)
		noRiseIn, fallIn := uint64(carries[j]&1), uint64(carries[j]>>1)
		for w := range words {
			level := spread(match[w]|fallIn, up[w]) | down[w]
			noRise, fall := (level|up[w])^down[w], level&up[w]
			noRise, noRiseIn = noRise<<1|noRiseIn, noRise>>63
			fall, fallIn = fall<<1|fallIn, fall>>63
			up[w], down[w] = fall|noRise&^level, level&^noRise
		}
		carries[j] = uint8(noRiseIn | fallIn<<1)
	}
	return s.count(&up) - s.count(&down)
}

// spread returns the rows of from, and every row reached from one by leaving only rows of through.
func spread(from, through uint64) uint64 {
	return ((from&through + through) ^ through) | from
}
