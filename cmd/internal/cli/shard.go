package cli

import (
	"fmt"
	"strconv"
	"strings"
)

// Shard is the value of --shard: part I, from 1, of N. The zero value is the whole.
type Shard struct{ I, N int }

// UnmarshalText reads I/N.
func (s *Shard) UnmarshalText(text []byte) error {
	before, after, _ := strings.Cut(string(text), "/")
	i, errI := strconv.Atoi(before)
	n, errN := strconv.Atoi(after)
	if errI != nil || errN != nil || i < 1 || i > n {
		return fmt.Errorf("%q is not I/N with I from 1 to N, as in 3/8", text)
	}
	*s = Shard{i, n}
	return nil
}
