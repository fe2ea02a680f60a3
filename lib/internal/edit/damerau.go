package edit

// Damerau returns the unrestricted Damerau–Levenshtein distance from the pattern to t: swapping
// two adjacent symbols is one edit too, and the pair may be edited further.
func (p *Pattern) Damerau(t []int32) int {
	return len(t) + p.sweep(t, crossDamerau)
}

// crossDamerau extends crossLevenshtein, whose names it shares, with swaps.
//
// With unit costs, a swap pays only if its two symbols are adjacent in one of the strings
// (Lowrance and Wagner, J. ACM 22, 1975). Say they are adjacent in the text, at columns j-1 and j,
// and lie at rows k < i of the pattern. The swap offers D[i][j] the value D[k-1][j-2] + i-k. That
// is never below D[i-1][j-1], and equals it just when cell (k, j-1) is not level and rows k+1 to
// i-1 of that column all go up. Such a swap acts as a match, and one addition finds them all.
//
// A swap of symbols adjacent in the pattern is the mirror image: it opens beside a cell that is
// not level, and stays open from column to column while the row above keeps rising.
func crossDamerau(s strip, m matcher, text []int32, carries []uint8) int {
	up, down := firstColumn, vector{}
	var steep, open vector // the last column's cells that are not level, and its open swaps
	lastMatch := &m.masks[0]
	words := min(s.words(), stripWords)
	carries = carries[:len(text)]
	for j, symbol := range text {
		match := m.rows(symbol)
		c := uint64(carries[j])
		noRiseIn, fallIn, reachIn, matchIn, steepIn := c&1, c>>1&1, c>>2&1, c>>3&1, c>>4
		for w := range words {
			start := steep[w] & match[w]
			reach := spread(start<<1|reachIn, up[w])
			swaps := reach&lastMatch[w] | open[w]&(match[w]<<1|matchIn)
			reachIn, matchIn = (start|reach&up[w])>>63, match[w]>>63

			level := spread(match[w]|swaps|fallIn, up[w]) | down[w]
			noRise, fall := (level|up[w])^down[w], level&up[w]
			noRise, noRiseIn = noRise<<1|noRiseIn, noRise>>63
			fall, fallIn = fall<<1|fallIn, fall>>63
			up[w], down[w] = fall|noRise&^level, level&^noRise

			steep[w] = ^level
			open[w] = open[w]&^noRise | match[w]&(steep[w]<<1|steepIn)
			steepIn = steep[w] >> 63
		}
		carries[j] = uint8(noRiseIn | fallIn<<1 | reachIn<<2 | matchIn<<3 | steepIn<<4)
		lastMatch = match
	}
	return s.count(&up) - s.count(&down)
}
