package matrixio

import "wad/cmd/internal/formats/number"

// Style is how the text formats are written.
type Style struct {
	Digits   number.Digits
	NoHeader bool
	Threads  int
}

// cellBytes is about what a number and its separator take.
func (s Style) cellBytes() int { return int(s.Digits) + 3 }

// Dense writes the rows of a matrix. Errors of writing a header come from a later call.
type Dense interface {
	// Write adds rows, whose ids are ids[0], ids[1], …. It keeps no hold on rows.
	Write(ids []string, rows [][]float64) error
	// Flush returns when every row is written.
	Flush() error
}
