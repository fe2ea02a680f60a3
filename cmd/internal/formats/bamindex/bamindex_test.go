package bamindex

import (
	"encoding/binary"
	"testing"
)

func encoded(magic string, values ...any) []byte {
	data := []byte(magic)
	for _, v := range values {
		if n, isCount := v.(int); isCount {
			v = uint32(n)
		}
		data, _ = binary.Append(data, binary.LittleEndian, v) // every value has a fixed size
	}
	return data
}

// Each has a reference with alignments in its first and third windows, and one with none.
var examples = [][]byte{
	encoded("BAI\x01", 2, 1, 4681, 1, Offset(7), Offset(9), 3, Offset(7), Offset(0), Offset(8), 0, 0),
	encoded("CSI\x01", 14, 5, 0, 2, 3, 4683, Offset(8), 0, 4681, Offset(7), 1, Offset(7), Offset(9), 37450, Offset(0), 0, 0),
}

func TestOffsets(t *testing.T) {
	for _, data := range examples {
		x, err := Parse(data)
		if err != nil || x.References() != 2 {
			t.Fatalf("%s: %v", data[:3], err)
		}
		for pos, want := range map[int]Offset{0: 7, 32767: 7, 32768: 8, 1e9: 8} {
			if got, _ := x.Before(0, pos); got != want {
				t.Errorf("%s at %d: got %d, want %d", data[:3], pos, got, want)
			}
		}
		if _, hasReads := x.Before(1, 0); hasReads {
			t.Errorf("%s: the second reference has reads", data[:3])
		}
		for size := range data {
			if _, err := Parse(data[:size]); err == nil {
				t.Errorf("%s is taken when cut at %d", data[:3], size)
			}
		}
	}
}

func FuzzParse(f *testing.F) {
	for _, data := range examples {
		f.Add(data)
	}
	f.Fuzz(func(t *testing.T, data []byte) {
		if x, err := Parse(data); (x == nil) == (err == nil) {
			t.Errorf("got %v and %v", x, err)
		}
	})
}
