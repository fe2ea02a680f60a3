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
	if len(f) == 3 && (string(f[2]) == "I" || string(f[2]) == "S") { // for interleaved or sequential
		f = f[:2]
	}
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
		case first != nil && len(bytes.TrimSpace(line)) > 0:
			lines = append(lines, alignedRow{seq: bytes.Clone(line), line: p.in.LineNumber()})
		}
	}
	count, columns, _ := phylipSize(first)
	for _, cutName := range []nameCutter{cutWord, cutTen} {
		interleaved, sequential := layOutPhylip(lines, count, columns, cutName, true), layOutPhylip(lines, count, columns, cutName, false)
		switch {
		case interleaved != nil && sequential != nil && !slices.EqualFunc(interleaved, sequential, func(a, b alignedRow) bool { return bytes.Equal(a.seq, b.seq) }):
			return nil, p.in.Errorf(start, "this PHYLIP alignment may be interleaved or sequential; convert it with seqret -osformat fasta, and -sformat phylip or phylipnon")
		case interleaved != nil:
			return fillDots(interleaved), nil
		case sequential != nil:
			return fillDots(sequential), nil
		}
	}
	return nil, p.in.Errorf(start, "the PHYLIP alignment is cut short or damaged: it does not hold %d sequences of %d columns", count, columns)
}

// fillDots spells out each dot, which stands for the first row's symbol. If that row has dots too, all are gaps.
func fillDots(rows []alignedRow) []alignedRow {
	if len(rows) == 0 || bytes.IndexByte(rows[0].seq, '.') >= 0 {
		return rows
	}
	for _, row := range rows[1:] {
		for i, c := range row.seq {
			if c == '.' {
				row.seq[i] = rows[0].seq[i]
			}
		}
	}
	return rows
}

// A nameCutter reports false if it has left a number that may be a part of the name.
type nameCutter func(line []byte) (name, rest []byte, ok bool)

func cutWord(line []byte) (name, rest []byte, ok bool) {
	words := bytes.Fields(line)
	return words[0], bytes.Join(words[1:], nil), len(words) == 1 || !bytes.ContainsAny(words[1], "0123456789")
}

func cutTen(line []byte) (name, rest []byte, ok bool) {
	end := min(len(line), 10)
	runsOn := end < len(line) && line[end-1] != ' ' && isDigits(line[end:end+1])
	return bytes.TrimSpace(line[:end]), line[end:], !runsOn
}

// layOutPhylip deals the lines to count sequences, or returns nil if they do not fit.
func layOutPhylip(lines []alignedRow, count, columns int, cutName nameCutter, interleaved bool) (rows []alignedRow) {
	for i, line := range lines {
		text, to := line.seq, len(rows)-1
		if interleaved && i < count || !interleaved && (to < 0 || len(rows[to].seq) >= columns) {
			var ok bool
			if line.name, text, ok = cutName(text); !ok {
				return nil
			}
			rows, to = append(rows, alignedRow{name: line.name, line: line.line}), to+1
		} else if interleaved {
			if count == 0 {
				return nil
			}
			to = i % count
		}
		for _, c := range bytes.Join(bytes.Fields(text), nil) {
			if c < '0' || c > '9' { // numbers may mark the columns
				rows[to].seq = append(rows[to].seq, c)
			}
		}
	}
	if len(rows) != count || slices.ContainsFunc(rows, func(row alignedRow) bool { return len(row.seq) != columns }) {
		return nil
	}
	return rows
}
