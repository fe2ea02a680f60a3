package variant

import (
	"context"
	"errors"
)

// Find resolves each group of reads in each sample into variants. Record i is read i of src.
func Find(ctx context.Context, src Source, records []Record, o Options) (*Result, error) {
	return nil, errors.ErrUnsupported
}
