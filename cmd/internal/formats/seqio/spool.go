package seqio

import (
	"bytes"
	"cmp"
	"encoding/gob"

	"wad/cmd/internal/input/seqstore"
)

// Spool takes in a whole stream, for output that must state its number of rows first: the input may be
// a pipe, which can be neither measured nor read twice. It returns the same stream, from store, and its records.
func Spool(stream Stream, store *seqstore.Store) (again Stream, records int, err error) {
	var encoded bytes.Buffer
	err = stream(func(batch Batch) error {
		records += len(batch.IDs)
		encoded.Reset()
		if err := gob.NewEncoder(&encoded).Encode(batch); err != nil {
			return err
		}
		return store.Add(encoded.Bytes())
	})
	again = func(use func(Batch) error) (err error) {
		var entry []byte
		for i := 0; i < store.Len() && err == nil; i++ {
			var batch Batch
			if entry, err = store.Append(entry[:0], i); err == nil {
				err = gob.NewDecoder(bytes.NewReader(entry)).Decode(&batch)
			}
			if err == nil {
				err = use(batch)
			}
		}
		return err
	}
	return again, records, cmp.Or(err, store.Finish())
}
