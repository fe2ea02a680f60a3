package matrixio

import (
	"bytes"
	"errors"
	"fmt"
	"math"
	"strconv"
	"strings"
)

var errRef = errors.New("this is wad-matrix --ref output, which lacks the distances among the queries and cannot be clustered")

// part is one framed list: a whole run, or a shard of one.
type part struct {
	place         string            // file and line, for messages
	keys          map[string]string // runKeys, records and digest
	shard, shards int
	maxDist       float64
	records       int
	first, end    int // its range of the list's groups
}

func (r *reader) readParts(in *lines) error {
	for first, ok := in.next(); ok; first, ok = in.next() {
		p, err := openPart(first)
		if err != nil {
			return err
		}
		p.place = fmt.Sprintf("%s: line %d", in.source.Name(), first.number)
		if err := r.list.readPart(in, p); err != nil {
			return err
		}
		r.parts = append(r.parts, p)
	}
	return nil
}

func openPart(first line) (*part, error) {
	if !first.ended {
		return nil, first.errorf("the list is cut short in its first line")
	}
	if !isFrame(first.text) {
		return nil, first.errorf("%s follows the end of a list", quote(first.text))
	}
	version, keys := frameFields(first.text)
	switch {
	case version == frameEnd:
		return nil, first.errorf("the end of a list whose start is missing")
	case version != frameVersion:
		return nil, first.errorf("the list is in version %s of the pairs format, and this wad-cluster reads version 1", quote(version))
	case keys[keyRef] != "":
		return nil, errRef
	}
	p := &part{keys: runKeys(keys), shard: 1, shards: 1, maxDist: math.Inf(1)}
	if text, ok := keys[keyShard]; ok {
		shard, shards, _ := strings.Cut(text, "/")
		if p.shard, p.shards = wholeNumber(shard), wholeNumber(shards); p.shard < 1 || p.shard > p.shards {
			return nil, first.errorf("shard=%s is not I/N with I from 1 to N", text)
		}
	}
	if text, ok := keys[keyMaxDist]; ok {
		var err error
		if p.maxDist, err = tabs.distance([]byte(text)); err != nil {
			return nil, first.errorf("max-dist %w", err)
		}
	}
	return p, nil
}

// wholeNumber returns −1 for anything else.
func wholeNumber(text string) int {
	n, err := strconv.Atoi(text)
	if err != nil || n < 0 {
		return -1
	}
	return n
}

func (l *list) readPart(in *lines, p *part) error {
	p.first = len(l.groups)
	if header, ok := in.next(); ok && header.ended && !strings.EqualFold(strings.Join(tabs.Split(header.text), "\t"), pairsHeader) {
		return header.errorf("expected the header id1, id2, distance, and found %s", quote(header.text))
	}
	for rows := 0; ; rows++ {
		text, ok := in.next()
		if ok && isFrame(text.text) {
			l.closeGroup()
			p.end = len(l.groups)
			return p.close(text, rows)
		}
		if !ok || !text.ended {
			return fmt.Errorf("%s is cut short after %d rows: it has no \"#wad-pairs end\" line", p, rows)
		}
		if err := l.addFramed(text, p); err != nil {
			return err
		}
	}
}

func (l *list) addFramed(text line, p *part) error {
	row, err := tabs.parsePair(text)
	switch {
	case err != nil || !tabs.Exhausted(row.rest):
		if bytes.Contains(text.text, []byte(framePrefix)) {
			return text.errorf("%s is cut short, and another list starts inside its last row", p)
		}
		if err == nil {
			err = text.errorf("the row has more than two ids and a distance")
		}
		return err
	case bytes.Equal(row.id1, row.id2):
		return l.openGroup(text, row.id1)
	case len(l.groups) == p.first || !l.isOpen(row.id1):
		return text.errorf("the rows of %s do not start with its row against itself; the list has been sorted or filtered", quote(row.id1))
	case row.distance > p.maxDist:
		return text.errorf("the distance %v is above the list's max-dist of %v", row.distance, p.maxDist)
	}
	return l.add(text, row.id2, row.distance)
}

// close checks the last line against what was read.
func (p *part) close(last line, rows int) error {
	word, keys := frameFields(last.text)
	p.keys[keyRecords], p.keys[keyDigest] = keys[keyRecords], keys[keyDigest]
	p.records = wholeNumber(keys[keyRecords])
	switch {
	case word != frameEnd:
		return last.errorf("%s is cut short after %d rows: it has no \"#wad-pairs end\" line", p, rows)
	case p.records < 0 || keys[keyDigest] == "" || !last.ended && len(keys[keyDigest]) < digestLength:
		return last.errorf("the last line of %s is cut short", p)
	case wholeNumber(keys[keyRows]) != rows:
		return last.errorf("%s has %d rows, but its last line says rows=%s", p, rows, keys[keyRows])
	}
	want := 0
	if p.records >= p.shard {
		want = (p.records-p.shard)/p.shards + 1
	}
	if got := p.end - p.first; got != want {
		return last.errorf("%s has rows for %d records, but records=%d calls for %d", p, got, p.records, want)
	}
	return nil
}

func (p *part) String() string {
	if p.shards == 1 {
		return "the list"
	}
	return fmt.Sprintf("shard %d/%d", p.shard, p.shards)
}
