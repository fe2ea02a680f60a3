package twobit

import (
	"math/bits"

	"wad/internal/scratch"
)

// NoKmer is the hash at a place that has no k-mer. It is above all others.
const NoKmer = ^uint32(0)

// Mix hashes a k-mer. The lowest bit is 0.
func Mix(kmer uint64) uint32 {
	kmer = (kmer + 0x9e3779b97f4a7c15) * 0xbf58476d1ce4e5b9
	return uint32((kmer^kmer>>29)*0x94d049bb133111eb>>32) &^ 1
}

// Hashes returns the hash of each k-mer, in buf if they fit, with room for Slack more. It is the
// same on both strands but for the lowest bit, which tells them apart. k is from 1 to Longest.
func (s *Seq) Hashes(buf []uint32, k int) []uint32 {
	count := max(len(s.letters)-k+1, 0)
	buf = scratch.Sized(buf, count+2*Slack)
	hash(buf[:(count+7)&^7], s.packed, k)
	buf, whole := buf[:count], 0
	for from, to := range s.Runs() {
		for i := whole; i < min(from, count); i++ {
			buf[i] = NoKmer
		}
		whole = max(from, to-k+1)
	}
	return buf
}

func hashGo(hashes []uint32, packed []byte, k int) {
	mask, top := uint64(1)<<(2*k&63)-1, uint(2*k-2)&63
	// A k-mer is a number whose first base is the highest digit. All but the last are read first.
	forward := bits.Reverse64(basesFrom(packed, 0))
	forward = (forward>>1&0x5555555555555555 | forward&0x5555555555555555<<1) >> (63 - top) >> 1
	for i := range hashes {
		reverse := ^basesFrom(packed, i) & mask
		forward = (forward<<2 | (3 - reverse>>top)) & mask
		hashes[i] = Mix(min(forward, reverse)) | uint32((reverse-forward)>>63)
	}
}

// Minima returns the least of every width consecutive hashes, or of all if they are fewer, in buf if they
// fit. It leaves out one that equals the one before it, or is NoKmer at the start. width is from 1 to Slack.
// It overwrites hashes, which must have room for Slack more.
func Minima(buf, hashes []uint32, width int) []uint32 {
	if len(hashes) == 0 {
		return buf[:0]
	}
	buf = scratch.Sized(buf, len(hashes)+Slack)
	_ = hashes[:len(hashes)+Slack]
	return buf[:minima(buf, hashes, min(width, len(hashes)))]
}

func minimaGo(found, hashes []uint32, width int) (n int) {
	// The spans grow by doubling, so that no branch depends on the hashes.
	for covered := 1; covered < width; {
		step := min(covered, width-covered)
		ahead := hashes[step:]
		hashes = hashes[:len(ahead)]
		for i, h := range ahead {
			hashes[i] = min(hashes[i], h)
		}
		covered += step
	}
	previous := NoKmer
	for _, h := range hashes {
		found[n] = h
		if h != previous {
			n++
		}
		previous = h
	}
	return n
}
