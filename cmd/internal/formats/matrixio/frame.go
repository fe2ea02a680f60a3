package matrixio

import (
	"bytes"
	"fmt"
	"strings"

	"wad/cmd/internal/formats/number"
	"wad/lib/distance"
)

// The frame of the pairs format (docs/formats.md) is a line before the rows and a line after them:
//
//	#wad-pairs 1 metric=wad rho=0.6 max-dist=0.15 shard=1/2
//	#wad-pairs end rows=3 records=3 digest=9f2c51d07be4a683
const (
	framePrefix  = "#wad-pairs "
	frameVersion = "1"
	frameEnd     = "end"
	pairsHeader  = "id1\tid2\tdistance"
)

// The keys that a reader acts on. It only compares the others between shards.
const (
	keyRef     = "ref"
	keyMaxDist = "max-dist"
	keyNearest = "nearest"
	keyDedup   = "dedup"
	keyShard   = "shard"
	keyRows    = "rows"
	keyRecords = "records"
	keyDigest  = "digest"
)

// Frame is every setting that shapes a list of pairs.
type Frame struct {
	Options       distance.Options // with the defaults filled in
	Ungap         bool
	Ref           bool
	MaxDist       *float64
	Nearest       int
	Dedup         bool
	Shard, Shards int // Shard from 1; both 0 for a whole list
}

// setting is a key of the first line, which is written if it applies.
type setting struct {
	key     string
	applies bool
	value   any
}

// settings returns every key of the first line, in order.
func (f Frame) settings(digits number.Digits) []setting {
	o := f.Options
	periodic := "all"
	if o.Periodic == distance.PeriodicRef {
		periodic = "ref"
	}
	var maxDist float64
	if f.MaxDist != nil {
		maxDist = *f.MaxDist
	}
	return []setting{
		{"metric", true, o.Metric},
		{"rho", o.Rho != 0, o.Rho},
		{"max-n", o.MaxN != 0, o.MaxN},
		{"weights", o.Weights != nil, strings.ReplaceAll(strings.Trim(fmt.Sprint(o.Weights), "[]"), " ", ",")},
		{"counts", o.Counts == distance.Sqrt, "sqrt"},
		{"k", o.K != 0, o.K},
		{"both-strands", o.BothStrands, true},
		{"periodic", o.Periodic == distance.PeriodicAll || o.Periodic == distance.PeriodicRef, periodic},
		{"text", o.Unicode, true},
		{"ungap", f.Ungap, true},
		{"digits", digits != number.Default, digits},
		{keyRef, f.Ref, true},
		{keyMaxDist, f.MaxDist != nil, maxDist},
		{keyNearest, f.Nearest != 0, f.Nearest},
		{keyDedup, f.Dedup, true},
		{keyShard, f.Shards != 0, fmt.Sprintf("%d/%d", f.Shard, f.Shards)},
	}
}

func (f Frame) firstLine(digits number.Digits) string {
	line := framePrefix + frameVersion
	for _, s := range f.settings(digits) {
		if s.applies {
			line += fmt.Sprintf(" %s=%v", s.key, s.value)
		}
	}
	return line
}

func lastLine(rows, records int, digest *Digest) string {
	return fmt.Sprintf("%s%s %s=%d %s=%d %s=%s", framePrefix, frameEnd, keyRows, rows, keyRecords, records, keyDigest, digest)
}

// runKeys returns those of a first line's keys on which the shards of one run agree.
func runKeys(keys map[string]string) map[string]string {
	shared := map[string]string{}
	for _, s := range (Frame{}).settings(0) {
		if s.key != keyShard {
			shared[s.key] = keys[s.key]
		}
	}
	return shared
}

func isFrame(text []byte) bool {
	return bytes.HasPrefix(text, []byte(framePrefix)) && !bytes.ContainsRune(bytes.TrimRight(text, "\t"), '\t')
}

// frameFields returns a frame line's first word and its keys.
func frameFields(text []byte) (word string, keys map[string]string) {
	word, rest, _ := strings.Cut(strings.TrimSpace(string(text[len(framePrefix):])), " ")
	keys = map[string]string{}
	for field := range strings.FieldsSeq(rest) {
		key, value, _ := strings.Cut(field, "=")
		keys[key] = value
	}
	return word, keys
}
