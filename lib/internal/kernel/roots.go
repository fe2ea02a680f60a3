package kernel

import (
	"sync"

	"wad/lib/internal/angle"
)

// The largest count and table entry that RootDot takes. The 16 possible entries are what one
// instruction can look up.
const (
	MaxRootCount = 255
	MaxRootEntry = 15
)

// rootRun is the most grams whose bytes add up within 16 bits.
const rootRun = 257

// rootTable holds √(count·entry) in fixed point: whole, and a byte at a time for the assembly.
// The highest of the eight bytes is always zero.
type rootTable struct {
	values [MaxRootCount + 1][MaxRootEntry + 1]uint64
	bytes  [MaxRootCount + 1][8][MaxRootEntry + 1]uint8
}

var rootTables = sync.OnceValue(func() *rootTable {
	t := new(rootTable)
	for count := range t.values {
		for entry := range t.values[count] {
			root := angle.RootOf(uint64(count * entry)).Scaled()
			t.values[count][entry] = root
			for i := range t.bytes[count] {
				t.bytes[count][i][entry] = uint8(root >> (8 * i))
			}
		}
	}
	return t
})
