package seqio

import (
	"bytes"
	"errors"
	"io"
	"slices"
	"strconv"
)

// phylipSize reads the first line of a PHYLIP alignment: how many sequences, and how many columns.
func phylipSize(line []byte) (count, columns int, ok bool) {
	f := bytes.Fields(line)
	if len(f) != 2 || !isDigits(f[0]) || !isDigits(f[1]) {
		return 0, 0, false
	}
	count, _ = strconv.Atoi(string(f[0])) // too large a number fits no layout
	columns, _ = strconv.Atoi(string(f[1]))
	return count, columns, true
}

// phylip reads one PHYLIP alignment. The file does not say whether its names are one word or ten
// characters, nor whether its sequences are interleaved, so each layout is tried against the size.
func (p *alignmentParser) phylip() ([]alignedRow, error) {
	first, start := p.ahead, p.in.LineNumber()
	var lines []alignedRow // each holds a whole line as its seq
	for p.ahead = nil; p.ahead == nil; {
		line, err := p.in.Line()
		if errors.Is(err, io.EOF) && first != nil {
			break
		}
		if err != nil {
			return nil, err
		}
		switch _, _, isSize := phylipSize(line); {
		case isSize && first == nil:
			first, start = bytes.Clone(line), p.in.LineNumber()
		case isSize:
			p.ahead = bytes.Clone(line)
		case first != nil && !isBlank(line):
			lines = append(lines, alignedRow{seq: bytes.Clone(line), line: p.in.LineNumber()})
		}
	}
	count, columns, _ := phylipSize(first)
	for _, cutName := range []func([]byte) (name, rest []byte){cutWord, cutTen} {
		interleaved, sequential := layOutPhylip(lines, count, columns, cutName, true), layOutPhylip(lines, count, columns, cutName, false)
		switch {
		case interleaved != nil && sequential != nil && !slices.EqualFunc(interleaved, sequential, func(a, b alignedRow) bool { return bytes.Equal(a.seq, b.seq) }):
			return nil, p.in.Errorf(start, "this PHYLIP alignment may be interleaved or sequential; convert it with seqret -osformat fasta, and -sformat phylip or phylipnon")
		case interleaved != nil:
			return interleaved, nil
		case sequential != nil:
			return sequential, nil
		}
	}
	return nil, p.in.Errorf(start, "the PHYLIP alignment is cut short or damaged: it does not hold %d sequences of %d columns", count, columns)
}

func cutWord(line []byte) (name, rest []byte) {
	line = bytes.TrimSpace(line)
	if end := bytes.IndexAny(line, " \t"); end >= 0 {
		return line[:end], line[end:]
	}
	return line, nil
}

func cutTen(line []byte) (name, rest []byte) {
	end := min(len(line), 10)
	return bytes.TrimSpace(line[:end]), line[end:]
}

// layOutPhylip deals the lines to count sequences, or returns nil if they do not fit.
func layOutPhylip(lines []alignedRow, count, columns int, cutName func([]byte) (name, rest []byte), interleaved bool) (rows []alignedRow) {
	for i, line := range lines {
		text, to := line.seq, len(rows)-1
		if interleaved && i < count || !interleaved && (to < 0 || len(rows[to].seq) >= columns) {
			line.name, text = cutName(text)
			rows, to = append(rows, alignedRow{name: line.name, line: line.line}), to+1
		} else if interleaved {
			if count == 0 {
				return nil
			}
			to = i % count
		}
		if bytes.ContainsAny(text, "0123456789") {
			return nil // a part of a name
		}
		rows[to].seq = append(rows[to].seq, bytes.Join(bytes.Fields(text), nil)...)
	}
	if len(rows) != count || slices.ContainsFunc(rows, func(row alignedRow) bool { return len(row.seq) != columns }) {
		return nil
	}
	return rows
}
