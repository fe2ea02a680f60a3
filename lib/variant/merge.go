package variant

import (
	"context"
	"errors"
)

// Merge joins the variants of earlier results. The caller numbers their samples, and the variants
// that chimeras name, as one series. A variant's Group is kept if it is 0 or more, as a region's is;
// those of None are grouped anew, under numbers after the largest that is kept.
//
// Each group is turned to one strand, and variants that differ only in how far their ends reach
// become one, with their calls in a sample added up. Shares are kept, and added up likewise.
// The result is in the order of [Result.Variants], with no medoids.
func Merge(ctx context.Context, earlier []Variant, threads int) ([]Variant, error) {
	return nil, errors.ErrUnsupported
}
