package matrixio

import (
	"crypto/sha256"
	"encoding/binary"
	"encoding/hex"
	"hash"
)

// digestLength is the number of its hexadecimal digits.
const digestLength = 16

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

func (d *Digest) String() string { return hex.EncodeToString(d.hash.Sum(nil)[:digestLength/2]) }
