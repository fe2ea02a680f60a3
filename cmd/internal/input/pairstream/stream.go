package pairstream

import (
	"cmp"
	"errors"
	"fmt"
	"io"
	"sync"

	"wad/cmd/internal/cli"
	"wad/cmd/internal/cli/memory"
	"wad/cmd/internal/cli/progress"
	"wad/internal/parallel"
	"wad/lib/distance"
)

// LessMemory is the advice for a pair that does not fit.
const LessMemory = "compare shorter pieces of the sequences, or use a tool that sketches them, such as Mash"

// measurer gives batches of pairs to the threads.
type measurer struct {
	Job
	writer    *parallel.Writer
	bar       *progress.Bar
	comparers []*distance.Comparer // each thread's, once it needs one
	batches   sync.Pool
}

// stream returns the number of pairs. The rows of those before a bad one are still written.
func stream(pairs reader, out parallel.Output, common *cli.Flags, job Job) (int, error) {
	m := &measurer{
		Job: job, writer: parallel.NewWriter(out, common.Threads), bar: common.Progress("pairs", 0),
		comparers: make([]*distance.Comparer, common.Threads), batches: sync.Pool{New: func() any { return new(batch) }},
	}
	defer m.bar.Stop()
	// Each thread keeps the memory of its longest pair.
	share := memory.Available() / int64(common.Threads)
	count := 0
	var readErr, writeErr error
	for readErr == nil && writeErr == nil {
		b, _ := m.batches.Get().(*batch)
		readErr = b.fill(pairs, count)
		count += len(b.pairs)
		if len(b.pairs) > 0 && memory.MostForPair(b.store.size) > share {
			writeErr = m.runAlone(b)
		} else {
			writeErr = m.start(b, false)
		}
	}
	if errors.Is(readErr, io.EOF) {
		readErr = nil
	}
	return count, cmp.Or(m.writer.Flush(), readErr)
}

// runAlone gives one batch all the memory there is.
func (m *measurer) runAlone(b *batch) error {
	if err := m.writer.Flush(); err != nil {
		return err
	}
	clear(m.comparers)
	return cmp.Or(m.start(b, true), m.writer.Flush())
}

func (m *measurer) start(b *batch, checkMemory bool) error {
	return m.writer.Go(func(piece *parallel.Piece) (err error) {
		defer m.batches.Put(b)
		if m.comparers[piece.Worker] == nil {
			if m.comparers[piece.Worker], err = distance.NewComparer(m.Options); err != nil {
				return err
			}
		}
		for i := range b.pairs {
			pair := &b.pairs[i]
			if checkMemory && i == len(b.pairs)-1 { // a long pair ends its batch
				err = m.checkMemory(pair)
			}
			if err == nil {
				err = m.Rows(m.comparers[piece.Worker], pair, piece)
			}
			if err != nil {
				return fmt.Errorf("pair %d (%s and %s): %w", pair.Number+1, pair.A.ID, pair.B.ID, err)
			}
		}
		m.bar.Add(int64(len(b.pairs)))
		return nil
	})
}

func (m *measurer) checkMemory(pair *Pair) error {
	a, b := pair.A.Seq, pair.B.Seq
	memory.Fits(memory.MostForPair(len(a) + len(b))) // if not, this frees what earlier pairs took
	return memory.Check(memory.LeastForPair(a, b, m.Options), "comparing "+memory.Size(int64(len(a)+len(b)))+" of sequence", LessMemory)
}
