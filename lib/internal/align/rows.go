package align

const (
	lanes      = 8        // a band's width is a multiple of this
	impossible = -1 << 29 // a score that nothing reaches, and that can be lowered without overflow
)

type rowsFunc func(cells, short, long []int32, read, ref []byte, width, shift int, floor int32) (best int32)

// fillRowsGo defines the inner loop. It adds a row to cells for each base of ref, below the row
// that cells starts with, and returns the highest score. Each row starts shift columns, 0 or 1,
// to the right of the one above. read, short and long start at the first new row's first column;
// the last two hold each column's best score that ends in a deletion of that kind.
func fillRowsGo(cells, short, long []int32, read, ref []byte, width, shift int, floor int32) int32 {
	best := int32(impossible)
	for i, base := range ref {
		above, row := cells[i*(width+1)+shift:][:width+1], cells[(i+1)*(width+1)+1:][:width+1]
		short, long, read := short[i*shift:][:width], long[i*shift:][:width], read[i*shift:][:width]
		shortInsertion, longInsertion := int32(impossible), int32(impossible)
		for j := range width {
			score := above[j] - mismatch
			if read[j] == base {
				score += match + mismatch
			}
			short[j], long[j] = max(short[j], above[j+1]-gapOpen)-gapExtend, max(long[j], above[j+1]-longGap)
			score = max(score, short[j], long[j], floor)
			shortInsertion, longInsertion = max(shortInsertion-gapExtend, score-gapOpen), max(longInsertion, score-longGap)
			row[j] = max(score, shortInsertion, longInsertion)
			best = max(best, score)
		}
		row[width] = impossible
	}
	return best
}
