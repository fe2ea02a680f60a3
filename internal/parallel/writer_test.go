package parallel

import (
	"bufio"
	"bytes"
	"errors"
	"fmt"
	"math/rand/v2"
	"sync/atomic"
	"testing"
	"time"
)

func TestWritesInOrderUpToTheFirstError(t *testing.T) {
	const jobs, firstBad = 100, 70
	random := rand.New(rand.NewPCG(1, 2))
	for _, threads := range []int{1, 2, 7} {
		var got, want bytes.Buffer
		w := NewWriter(bufio.NewWriter(&got), threads)
		busy := make([]atomic.Bool, threads)
		for i := range jobs {
			row, rows := bytes.Repeat([]byte{byte(i)}, 1000), 1
			if i%10 == 3 {
				rows = 3000 // enough to spill
			}
			if i <= firstBad {
				want.Write(bytes.Repeat(row, rows))
			}
			nap := time.Duration(random.IntN(500)) * time.Microsecond
			_ = w.Go(func(piece *Piece) error {
				if busy[piece.Worker].Swap(true) {
					t.Errorf("worker %d has two jobs", piece.Worker)
				}
				defer busy[piece.Worker].Store(false)
				time.Sleep(nap)
				for k := 0; k < rows && piece.Spill(); k++ {
					piece.Text = append(piece.Text, row...)
				}
				if len(piece.Text) > 2<<20 {
					t.Errorf("a piece grew to %d bytes", len(piece.Text))
				}
				if i >= firstBad {
					return fmt.Errorf("job %d", i)
				}
				return nil
			})
		}
		if err := w.Flush(); err == nil || err.Error() != "job 70" {
			t.Errorf("%d threads: the error is %v", threads, err)
		}
		if !bytes.Equal(got.Bytes(), want.Bytes()) {
			t.Errorf("%d threads: wrong output of %d bytes, want %d", threads, got.Len(), want.Len())
		}
	}
}

type fullDisk struct{}

var errFull = errors.New("full")

func (fullDisk) Write([]byte) (int, error) { return 0, errFull }

func TestStopsWhenWritingFails(t *testing.T) {
	w := NewWriter(bufio.NewWriter(fullDisk{}), 2)
	for range 100 {
		err := w.Go(func(piece *Piece) error {
			piece.Text = append(piece.Text, 'x')
			return nil
		})
		if errors.Is(err, errFull) {
			return
		}
	}
	t.Error("Go never reported the failure")
}
