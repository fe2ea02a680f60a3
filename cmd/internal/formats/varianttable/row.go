package varianttable

import (
	"bytes"
	"cmp"
	"regexp"
	"slices"
	"strconv"
	"strings"
	"unicode"

	"wad/cmd/internal/formats/owntable"
	"wad/cmd/internal/formats/recordid"
	"wad/cmd/internal/input/samples"
	"wad/lib/variant"
)

var format = owntable.Format{
	// The columns of the repeat follow from the sequence.
	Needed:  []string{"id", "sample", "group", "reads", "share", "length", "status", "note", "sequence"},
	Bare:    bareColumns,
	Edited:  true,
	Foreign: "this is not a main table of wad-variants, which has the columns id, sample, group, reads, share, length, status, note and sequence",
}

var (
	statuses = []string{StatusOK, statusWeak, statusChimera}
	isHash   = regexp.MustCompile(`^[0-9a-f]{32}$`)
	// A spreadsheet's 12.000 may be twelve thousand.
	hasThousands = regexp.MustCompile(`^\d{1,3}\.\d{3}$`)
	isNumeric    = regexp.MustCompile(`^[-+]?[\d.,]+$`)
)

// bareColumns knows a row with no header by its width and its status. Any other order of the cells
// then fails the checks of parseRow, unless only sample and group have changed places.
func bareColumns(row [][]byte) []string {
	if len(row) == len(columns) && slices.Contains(statuses, string(bytes.TrimSpace(row[slices.Index(columns, "status")]))) {
		return columns
	}
	return nil
}

// A row is one call of an earlier table.
type row struct {
	id, sample, group string
	numbered          bool // the group has a number, which means nothing outside its table
	seq               []byte
	primers           int
	call              variant.Call // without its sample and its parents
	left, right       string       // the ids of a chimera's parents
	dropped           string       // a note that the call cannot hold
}

// parseRow checks every cell, since a damaged table must not pass for a result.
func parseRow(in *owntable.Reader, cells [][]byte) (r row, _ error) {
	cell := func(name string) string { return string(bytes.TrimSpace(cells[in.Column(name)])) }
	bad := func(name, want string) error {
		return in.Errorf("%.40q in the column %s is not %s", cell(name), name, want)
	}
	for _, name := range format.Needed {
		if name != "note" && cell(name) == "" {
			return r, in.Errorf("the row has no %s", name)
		}
	}
	r.id, r.sample, r.group = cell("id"), samples.Cell(cell("sample")), samples.Cell(cell("group"))
	if r.numbered = isNumeric.MatchString(cell("group")); r.numbered {
		n, ok := recordid.ParseCount(r.group)
		if !ok {
			return r, bad("group", "a name, or a whole number from 0 up")
		}
		r.group = strconv.FormatInt(n, 10)
	}
	if r.call.Reads, _ = recordid.ParseCount(cell("reads")); r.call.Reads == 0 || hasThousands.MatchString(cell("reads")) {
		return r, bad("reads", "a whole number from 1 up, with no separators")
	}
	share := cell("share")
	if in.DecimalComma() {
		share = strings.Replace(share, ",", ".", 1)
	}
	var err error
	if r.call.Share, err = strconv.ParseFloat(share, 64); err != nil || !(r.call.Share >= 0 && r.call.Share <= 1) {
		return r, bad("share", "a number from 0 to 1")
	}

	r.seq = bytes.ToUpper([]byte(cell("sequence")))
	if other := bytes.TrimLeft(r.seq, "ACGTNRYSWKMBDHV"); len(other) > 0 {
		return r, in.Errorf("the sequence has %.1q, which is no base", other)
	}
	if length, _ := recordid.ParseCount(cell("length")); length != int64(len(r.seq)) {
		return r, in.Errorf("the sequence has %d bases, but its length is given as %.20q; is the table cut short?", len(r.seq), cell("length"))
	}
	if len(r.seq) > variant.MaxLength {
		return r, in.Errorf("the sequence has %d bases, and the limit is %d", len(r.seq), variant.MaxLength)
	}
	if isHash.MatchString(r.id) && r.id != hashID(r.seq) {
		return r, bad("id", "the MD5 of the row's sequence, so one of them was changed")
	}

	if strings.ContainsFunc(cell("note"), unicode.IsControl) {
		return r, bad("note", "one line of text")
	}
	r.parseNote(cell("note"))
	switch chimera := r.call.Chimera; strings.ToLower(cell("status")) {
	case StatusOK:
		r.dropped, r.call.Doubt, r.call.Chimera = r.call.Doubt, "", nil
	case statusWeak:
		r.call.Doubt, r.call.Chimera = cmp.Or(r.call.Doubt, "weak in an earlier table"), nil
	case statusChimera:
		if chimera == nil || chimera.Junction > len(r.seq) {
			return r, bad("note", "that of a chimera, with its parents and junction")
		}
	default:
		return r, bad("status", "ok, weak or chimera")
	}
	return r, nil
}
