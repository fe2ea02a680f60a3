package matrixio

import (
	"fmt"

	"wad/cmd/internal/formats/recordid"
)

// maxTotalSize is well within what the library can count exactly.
const maxTotalSize = 1e15

// Weights returns how many records each point stands for. With sizes, a record whose id has
// ;size=N counts N times.
func (in *Input) Weights(sizes bool, warn func(string)) ([]int64, error) {
	weights := make([]int64, in.Distances.Len())
	unsized, total := 0, int64(0)
	for i, id := range in.IDs {
		size := int64(1)
		switch n, found, err := recordid.Size(id); {
		case !sizes:
		case err != nil:
			return nil, fmt.Errorf("--sizes: %w", err)
		case found:
			size = n
		default:
			unsized++
		}
		if size > maxTotalSize-total {
			return nil, fmt.Errorf("--sizes: with %s the sizes add up to more than %g", quote(id), maxTotalSize)
		}
		total += size
		weights[in.Points[i]] += size
	}
	if unsized > 0 {
		warn(fmt.Sprintf("--sizes: %d of %d ids have no ;size=N, and count once", unsized, len(in.IDs)))
	}
	return weights, nil
}

// Firsts returns the id of each point's first record.
func (in *Input) Firsts() []string {
	ids := make([]string, 0, in.Distances.Len())
	for i, point := range in.Points {
		if point == len(ids) {
			ids = append(ids, in.IDs[i])
		}
	}
	return ids
}
