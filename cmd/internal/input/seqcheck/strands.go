package seqcheck

import (
	"math"
	"math/bits"
	"slices"
)

// Two reads from opposite strands of one locus share 16-mers once one is reverse-complemented. So do
// two loci whose repeat motifs are reverse complements, and therefore repetitive 16-mers are left out.
// Each read gives a few dozen 16-mers, chosen by a hash that is the same on both strands. Sorting
// them brings the reads that share one together. The cost is one pass over the sample, and that sort.
const (
	k            = 16
	kmersPerRead = 32
	endLength    = 1000 // bases looked at, from each end of a read
	fewestShared = 3    // fewer 16-mers can be shared by chance
)

// occurrence packs a 16-mer or its reverse complement, whichever is less, then the read that has it,
// then a bit that is 1 for the reverse complement.
type occurrence uint64

func (o occurrence) kmer() uint32 { return uint32(o >> 32) }
func (o occurrence) read() int    { return int(uint32(o) >> 1) }
func (o occurrence) strand() int  { return int(o & 1) }

// sharing counts a read's 16-mers that other reads have.
type sharing struct {
	same, opposite int
	partner        int // a read that has one on the opposite strand
}

// oppositeStrands returns two records from opposite strands, if a quarter of the records that have any
// relative, and a twenty-fifth of all, have one on the other strand. Fewer than that may only share a transposon.
func oppositeStrands(sample []Record) (a, b Record, found bool) {
	shared := share(occurrences(sample), len(sample))
	related, opposed, best := 0, 0, 0
	for i, s := range shared {
		if max(s.same, s.opposite) < fewestShared {
			continue
		}
		related++
		if s.opposite >= max(fewestShared, s.same/2) {
			if opposed++; opposed == 1 || s.opposite > shared[best].opposite {
				best = i
			}
		}
	}
	if opposed < max(2, len(sample)/25, (related+3)/4) {
		return a, b, false
	}
	return sample[best], sample[shared[best].partner], true
}

func share(all []occurrence, reads int) []sharing {
	slices.Sort(all)
	shared := make([]sharing, reads)
	for start, end := 0, 0; start < len(all); start = end {
		var count, holder [2]int // for each strand
		twice := false           // some read has it twice, so it is of a tandem repeat or a hairpin
		for ; end < len(all) && all[end].kmer() == all[start].kmer(); end++ {
			o := all[end]
			twice = twice || end > start && all[end-1].read() == o.read()
			count[o.strand()]++
			holder[o.strand()] = o.read()
		}
		if twice {
			continue
		}
		for _, o := range all[start:end] {
			s := &shared[o.read()]
			if count[o.strand()] > 1 {
				s.same++
			}
			if other := 1 - o.strand(); count[other] > 0 {
				s.opposite, s.partner = s.opposite+1, holder[other]
			}
		}
	}
	return shared
}

func occurrences(sample []Record) []occurrence {
	all := make([]occurrence, 0, kmersPerRead*len(sample))
	for read, r := range sample {
		seq := r.Seq
		highestHash := uint32(math.MaxUint32 * kmersPerRead / int64(min(max(len(seq), kmersPerRead), 2*endLength)))
		if len(seq) > 2*endLength {
			all = appendOccurrences(all, seq[:endLength], read, highestHash)
			seq = seq[len(seq)-endLength:]
		}
		all = appendOccurrences(all, seq, read, highestHash)
	}
	return all
}

// baseCode is 1 more than a base's two bits, and 0 for any other byte.
var baseCode = [256]uint8{'A': 1, 'C': 2, 'G': 3, 'T': 4, 'U': 4}

func appendOccurrences(all []occurrence, seq []byte, read int, highestHash uint32) []occurrence {
	const scramble = 0x9e3779b1
	var forward, reverse uint32
	bases := 0 // since the last other byte
	for _, c := range seq {
		code := uint32(baseCode[c]) - 1
		if bases++; code > 3 {
			bases = 0
		}
		forward, reverse = forward<<2|code&3, reverse>>2|^code<<30
		kmer := min(forward, reverse)
		if kmer*scramble > highestHash || bases < k || isRepetitive(kmer) {
			continue
		}
		o := occurrence(kmer)<<32 | occurrence(read)<<1
		if reverse < forward {
			o |= 1
		}
		all = append(all, o)
	}
	return all
}

// isRepetitive reports whether a 16-mer has few different triplets. A random one has about 13 of a
// possible 14, and a tandem repeat of four bases with one change has at most 7.
func isRepetitive(kmer uint32) bool {
	var triplets uint64
	for range k - 2 {
		triplets |= 1 << (kmer & 63)
		kmer >>= 2
	}
	return bits.OnesCount64(triplets) < 11
}
