package seqtable

import (
	"bytes"
	"slices"
	"strconv"
)

// otherIDNames are the id columns of AIRR, QIIME 2 and tables of amplicon variants, best first. They
// count only where nothing else gives an id, and where their values differ.
var otherIDNames = []string{"sequence_id", "feature_id", "featureid", "otu_id", "otuid", "asv_id", "sampleid", "asv", "otu"}

// isAIRR reports whether the table is an AIRR rearrangement, in which sample_id names no record.
func (r *Reader) isAIRR() bool {
	return r.header.names.has("sequence_id") && r.header.names.has("v_call")
}

// otherID looks for ids where other programs keep them.
func (r *Reader) otherID() {
	if r.id != none || r.header == nil {
		return
	}
	rows, _ := r.sample(r.row) // Read meets any error again
	for _, name := range otherIDNames {
		if column := r.header.column(name); slices.Contains(r.unclaimed(), column) && distinct(rows, column) {
			r.id, r.inferredID = column, true
			return
		}
	}
	// Row names that are numbers only count the rows, from 0 if pandas wrote them.
	if r.hasRowNames() && slices.Contains(r.unclaimed(), 0) && distinct(rows, 0) && (r.shortHeader || !counts(rows, 0)) &&
		!slices.ContainsFunc(rows, func(row [][]byte) bool { return surelyDNA(row[0]) }) {
		r.id, r.inferredID = 0, true
	}
}

// wideID finds the ids of a wide table in which the sequences were found by their content: the name
// or else the place in a BED file, and in any other the first column unless it holds numbers.
func (r *Reader) wideID(rows [][][]byte) {
	const bedName = 3
	free := func(column int) bool { return slices.Contains(r.unclaimed(), column) && !counts(rows, column) }
	switch {
	case !isBED(rows):
		if free(0) {
			r.id = 0
		}
	case free(bedName) && distinct(rows, bedName):
		r.id = bedName
	default:
		r.id, r.bedPlaces = 0, true
	}
}

// isBED reports whether each row starts with a name, a start and an end.
func isBED(rows [][][]byte) bool {
	return !slices.ContainsFunc(rows, func(row [][]byte) bool {
		start, errStart := strconv.Atoi(string(row[1]))
		end, errEnd := strconv.Atoi(string(row[2]))
		return errStart != nil || errEnd != nil || start >= end || end-start != len(row[len(row)-1]) && len(row) < 12
	})
}

func (r *Reader) idOf(row [][]byte) []byte {
	switch {
	case r.id == none:
		return nil
	case r.bedPlaces:
		return slices.Concat(bytes.TrimSpace(row[0]), []byte{':'}, bytes.TrimSpace(row[1]), []byte{'-'}, bytes.TrimSpace(row[2]))
	}
	return bytes.TrimSpace(row[r.id])
}

// InferredID reports whether the ids come from a column that neither a flag nor one of the usual
// names has chosen. A matrix of such a table may have its records numbered instead.
func (r *Reader) InferredID() bool { return r.inferredID }

func distinct(rows [][][]byte, column int) bool {
	seen := map[string]bool{"": true, ".": true}
	for _, row := range rows {
		if seen[string(row[column])] {
			return false
		}
		seen[string(row[column])] = true
	}
	return true
}
