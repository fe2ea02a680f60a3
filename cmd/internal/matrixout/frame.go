package matrixout

import (
	"crypto/sha256"
	"encoding/binary"
	"encoding/hex"
	"fmt"
	"hash"
	"strings"

	"wad/cmd/internal/number"
	"wad/lib/distance"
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

func (f Frame) opening(digits number.Digits) string {
	o := f.Options
	line := "#wad-pairs 1"
	key := func(applies bool, name string, value any) {
		if applies {
			line += fmt.Sprintf(" %s=%v", name, value)
		}
	}
	key(true, "metric", o.Metric)
	key(o.Rho != 0, "rho", o.Rho)
	key(o.MaxN != 0, "max-n", o.MaxN)
	key(o.Weights != nil, "weights", strings.ReplaceAll(strings.Trim(fmt.Sprint(o.Weights), "[]"), " ", ","))
	key(o.Counts == distance.Sqrt, "counts", "sqrt")
	key(o.K != 0, "k", o.K)
	key(o.BothStrands, "both-strands", true)
	key(o.Periodic == distance.PeriodicAll, "periodic", "all")
	key(o.Periodic == distance.PeriodicRef, "periodic", "ref")
	key(o.Unicode, "text", true)
	key(f.Ungap, "ungap", true)
	key(digits != number.Default, "digits", digits)
	key(f.Ref, "ref", true)
	if f.MaxDist != nil {
		key(true, "max-dist", *f.MaxDist)
	}
	key(f.Nearest != 0, "nearest", f.Nearest)
	key(f.Dedup, "dedup", true)
	key(f.Shards != 0, "shard", fmt.Sprintf("%d/%d", f.Shard, f.Shards))
	return line
}

// Digest tells the shards of one input from those of another.
type Digest struct {
	hash    hash.Hash
	lengths []byte
}

// NewDigest returns the digest of these records, to which more can be added.
func NewDigest(ids []string, seqs [][]byte) *Digest {
	d := &Digest{hash: sha256.New()}
	var id []byte
	for i, seq := range seqs {
		id = append(id[:0], ids[i]...)
		d.Add(id, seq)
	}
	return d
}

// Add takes in one more record.
func (d *Digest) Add(id, seq []byte) {
	d.lengths = binary.LittleEndian.AppendUint64(d.lengths[:0], uint64(len(id)))
	d.lengths = binary.LittleEndian.AppendUint64(d.lengths, uint64(len(seq)))
	d.hash.Write(d.lengths)
	d.hash.Write(id)
	d.hash.Write(seq)
}

func (d *Digest) String() string { return hex.EncodeToString(d.hash.Sum(nil)[:8]) }
