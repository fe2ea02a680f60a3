package seqio

import (
	"bytes"
	"fmt"
	"strings"

	"wad/cmd/internal/formats/recordid"
)

// applySize puts into r.id the abundance that the flags or the format give a record. It reports
// false for a record that was seen 0 times, as in one sample of a table of counts.
func (r *Reader) applySize(record *entry) (seen bool, err error) {
	text := record.size
	switch {
	case r.SizeSuffix:
		var name []byte
		if name, text = cutSuffix(r.id); text == nil {
			return false, r.Errorf("--size-suffix, but the id does not end in _N, _xN or -N")
		}
		r.id = name
	case text != nil:
	case r.SizeCol != "":
		if text = headerField(record.Header, r.SizeCol); text == nil {
			return false, r.Errorf("--size-col %s, but this is no table, and the header has no %[1]s=N", r.SizeCol)
		}
	default:
		r.hintAtSize(record.Header)
		return true, nil
	}
	n, ok := recordid.ParseCount(string(text))
	if !ok {
		return false, r.Errorf("the abundance %.30q is not a whole number from 0 to %g", text, recordid.MaxSize)
	}
	if n == 0 {
		if r.first(aboutZeros) {
			r.warn(r.Errorf("its abundance is 0, so it is left out, as are any others like it").Error())
		}
		return false, nil
	}
	r.id = append(r.id[:0], recordid.WithSize(string(r.id), n)...)
	return true, nil
}

// cutSuffix splits off the abundance of swarm (a_12), miRDeep2 (a_x12) or fastx_collapser (1-12).
func cutSuffix(id []byte) (name, digits []byte) {
	rest := bytes.TrimRight(id, "0123456789")
	for _, mark := range []string{"_", "_x", "-"} {
		if name, found := bytes.CutSuffix(rest, []byte(mark)); found && len(rest) < len(id) {
			return name, id[len(rest):]
		}
	}
	return id, nil
}

// headerField returns the N of key=N or "key":N, wherever that stands in a header, or nil.
func headerField(header []byte, key string) []byte {
	for field := range bytes.FieldsFuncSeq(header, func(c rune) bool { return strings.ContainsRune(" \t;|,{}[]", c) }) {
		if at := bytes.IndexAny(field, "=:"); at > 0 && strings.EqualFold(string(bytes.Trim(field[:at], `"`)), key) {
			return field[at+1:]
		}
	}
	return nil
}

// hintAtSize tells of an abundance that the first header of a file holds and its id does not.
// Moving it into the id unasked would change ids that scripts rely on.
func (r *Reader) hintAtSize(header []byte) {
	if r.records > 1 || r.pairs {
		return
	}
	if _, sized, _ := recordid.Size(string(r.id)); sized {
		return
	}
	for _, key := range []string{"size", "count", "DUPCOUNT"} {
		if _, ok := recordid.ParseCount(string(headerField(header, key))); ok && r.first(aboutSizes) {
			r.warn(fmt.Sprintf("%s: each record counts once; if the %s in the headers is an abundance, pass --size-col %[2]s", r.file.Name(), key))
		}
	}
}
