package seqio

import (
	"errors"
	"io"
	"os"
	"slices"
	"strconv"
	"testing"

	"wad/cmd/internal/input/seqstore"
)

// counter yields records 0, 1, … in one reused buffer, and then its error.
type counter struct {
	next, records int
	buffer        []byte
	end           error
}

func (c *counter) Read() (Record, error) {
	if c.next == c.records {
		return Record{}, c.end
	}
	c.buffer = strconv.AppendInt(c.buffer[:0], int64(c.next), 10)
	c.next++
	return Record{ID: c.buffer, Seq: c.buffer[1:]}, nil
}

func (*counter) Close() error { return nil }

func all(Record) bool { return true }

func expectRecords(t *testing.T, stream Stream, records int, end error) {
	t.Helper()
	var got, want []string
	err := stream(func(batch Batch) error {
		for i, id := range batch.IDs {
			got = append(got, id+" "+string(batch.Seqs[i]))
		}
		return nil
	})
	for i := range records {
		want = append(want, strconv.Itoa(i)+" "+strconv.Itoa(i)[1:])
	}
	if !slices.Equal(got, want) || !errors.Is(err, end) {
		t.Errorf("got %d records and %v, want %d in order and %v", len(got), err, records, end)
	}
}

func TestReadDeliversWhatCameBeforeAnError(t *testing.T) {
	cut := errors.New("cut short")
	for _, records := range []int{0, 1, 4096, 10_000} {
		expectRecords(t, Batches(&counter{records: records, end: io.EOF}, all), records, nil)
		expectRecords(t, Batches(&counter{records: records, end: cut}, all), records, cut)
	}
}

func TestSpool(t *testing.T) {
	const records = 200_000 // a few megabytes
	dir := t.TempDir()
	t.Setenv("TMPDIR", dir)
	for _, memory := range []int64{0, 1 << 20, 1 << 30} {
		store := seqstore.New(memory)
		again, count, err := Spool(Batches(&counter{records: records, end: io.EOF}, all), store)
		if err != nil || count != records {
			t.Fatalf("in %d bytes: %d records, and the error %v", memory, count, err)
		}
		expectRecords(t, again, records, nil)
		store.Close()
	}
	if litter, err := os.ReadDir(dir); err != nil || len(litter) > 0 {
		t.Errorf("left %v, %v", litter, err)
	}
}
