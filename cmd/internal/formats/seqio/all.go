package seqio

import (
	"errors"
	"fmt"
	"io"

	"wad/cmd/internal/formats/recordid"
)

// ReadAll reads every record of files, for the rows and columns of a matrix: ids that repeat are
// made distinct, and reading stops as soon as there are more than maxSymbols.
func ReadAll(files []string, f Flags, maxSymbols int, warn func(string)) (ids []string, seqs [][]byte, err error) {
	return readAll(NewReader(files, f, warn), maxSymbols)
}

func readAll(r *Reader, maxSymbols int) (ids []string, seqs [][]byte, err error) {
	defer r.closeFile()
	r.bare = true
	var store arena
	for room := maxSymbols; ; {
		record, err := r.Read()
		if errors.Is(err, io.EOF) {
			break
		}
		if err != nil {
			return nil, nil, err
		}
		if room -= len(record.Seq); room < 0 {
			return nil, nil, fmt.Errorf("%s: record %d takes the input past the limit of %d bytes of sequence in all; split it, or stream it against --ref",
				r.file.Name(), r.records, maxSymbols)
		}
		ids, seqs = append(ids, string(record.ID)), append(seqs, store.keep(record.Seq))
	}
	MakeUnique(ids, r.warn)
	return ids, seqs, nil
}

// MakeUnique gives a suffix to each id that an earlier record has, with one warning for all.
func MakeUnique(ids []string, warn func(string)) {
	if renamed := recordid.Unique(ids); len(renamed) > 0 {
		warn(fmt.Sprintf("repeated ids get a suffix (%d of %d records): record %d is now %s",
			len(renamed), len(ids), renamed[0]+1, ids[renamed[0]]))
	}
}

// An arena keeps sequences side by side in blocks, so that each is copied once and short ones need
// no allocation of their own.
type arena struct{ block []byte }

func (a *arena) keep(seq []byte) []byte {
	const blockSize = 1 << 20
	if len(seq) > blockSize/16 {
		return append([]byte(nil), seq...)
	}
	if len(seq) > cap(a.block)-len(a.block) {
		a.block = make([]byte, 0, blockSize)
	}
	start := len(a.block)
	a.block = append(a.block, seq...)
	return a.block[start:len(a.block):len(a.block)]
}
