package variant

import (
	"cmp"
	"context"
	"fmt"
	"slices"
	"sync"

	"github.com/zeebo/xxh3"

	"wad/internal/parallel"
	"wad/lib/internal/symbols"
	"wad/lib/variant/internal/dna"
	"wad/lib/variant/internal/pileup"
)

const (
	// batchRecords is how many records make one task of a pass over the input.
	batchRecords = 1024
	// The worst poorShare of a run's bases are not trusted, unless they have goodQuality.
	poorShare, goodQuality = 0.15, 30 + '!'
	// qualityRecords is about how many records show what the run's qualities are.
	qualityRecords = 1 << 14
	// qualityCopies is how many copies of a sequence show which of its bases to trust.
	qualityCopies = 8
	// leastBaseShare of the letters of DNA, N apart, are A, C, G, T or U. Of a protein's a quarter are.
	leastBaseShare = 0.75
)

// input is the records, and what one pass over them shows.
type input struct {
	src     Source
	records []Record
	threads int
	hashes  []xxh3.Uint128 // of each record's bases and haplotype
	lengths []int32
	trusted byte // the least quality that is
}

// survey reads every record once, and refuses what is not DNA.
func survey(ctx context.Context, src Source, records []Record, threads int) (*input, error) {
	in := &input{src: src, records: records, threads: threads, hashes: make([]xxh3.Uint128, len(records)), lengths: make([]int32, len(records))}
	var mutex sync.Mutex
	var letters, qualities [256]int64
	every := uint64(len(records)/qualityRecords + 1)
	err := parallel.Try(ctx, threads, (len(records)+batchRecords-1)/batchRecords, func(_, batch int) (err error) {
		seq, qual := []byte{}, []byte{} // a nil qual would ask for no qualities
		var ownLetters, ownQualities [256]int64
		for i := batch * batchRecords; i < min(len(records), (batch+1)*batchRecords); i++ {
			if seq, qual, err = src.Append(seq[:0], qual[:0], i); err != nil {
				return err
			}
			if len(seq) > MaxLength {
				return fmt.Errorf("%w: record %d has %d bases, and the limit is %d", ErrTooLarge, i+1, len(seq), MaxLength)
			}
			if len(qual) != 0 && len(qual) != len(seq) {
				return fmt.Errorf("record %d has %d bases but %d qualities", i+1, len(seq), len(qual))
			}
			countLetters(&ownLetters, seq)
			in.hashes[i], in.lengths[i] = xxh3.Hash128(dna.Encode(seq)), int32(len(seq))
			if in.hashes[i].Lo%every == 0 {
				count(&ownQualities, qual)
			}
			in.hashes[i].Lo ^= uint64(records[i].Haplotype)
		}
		mutex.Lock()
		defer mutex.Unlock()
		for c := range letters {
			letters[c] += ownLetters[c]
			qualities[c] += ownQualities[c]
		}
		return nil
	})
	if err == nil && !isDNA(&letters) {
		err = ErrNotDNA
	}
	in.trusted = leastTrusted(&qualities)
	return in, err
}

// countLetters is count for a sequence, which as a rule has nothing but bases.
func countLetters(counts *[256]int64, seq []byte) {
	bases := symbols.CountBases(seq)
	if bases[0]+bases[1]+bases[2]+bases[3] < len(seq) {
		count(counts, seq)
		return
	}
	for code, n := range bases {
		counts["ACGT"[code]] += int64(n)
	}
}

func count(counts *[256]int64, text []byte) {
	for _, c := range text {
		counts[c]++
	}
}

func isDNA(letters *[256]int64) bool {
	var bases, all int64
	for c, n := range letters {
		if c|' ' != 'n' {
			all += n
		}
		if dna.Encode([]byte{byte(c)})[0] != dna.Unknown {
			bases += n
		}
	}
	return float64(bases) >= leastBaseShare*float64(all)
}

func leastTrusted(qualities *[256]int64) byte {
	var all, worse int64
	for _, n := range qualities {
		all += n
	}
	for quality, n := range qualities[:goodQuality] {
		if worse += n; float64(worse) >= poorShare*float64(all) {
			return byte(quality)
		}
	}
	return goodQuality
}

// copies is records that have the same bases and haplotype.
type copies []int32

// byContent orders records by their bases, so that no result depends on the order of the input.
func (in *input) byContent(a, b int32) int {
	return cmp.Or(cmp.Compare(in.hashes[a].Hi, in.hashes[b].Hi), cmp.Compare(in.hashes[a].Lo, in.hashes[b].Lo), cmp.Compare(a, b))
}

// distinct sorts records by content, and cuts them into copies.
func (in *input) distinct(records []int32) []copies {
	slices.SortFunc(records, in.byContent)
	return runs[copies](records, func(a, b int32) bool { return in.hashes[a] == in.hashes[b] })
}

// runs cuts a sorted list wherever two neighbours are not alike.
func runs[R ~[]T, T any](list []T, alike func(a, b T) bool) []R {
	var found []R
	for start, end := 0, 1; start < len(list); end++ {
		if end == len(list) || !alike(list[start], list[end]) {
			found, start = append(found, list[start:end:end]), end
		}
	}
	return found
}

// size returns the reads that some records stand for.
func (in *input) size(c copies) int64 {
	var size int64
	for _, i := range c {
		size += in.records[i].Size
	}
	return size
}

// read loads a sequence, turned if reverse is set.
func (in *input) read(c copies, reverse bool) (pileup.Read, error) {
	read := pileup.Read{Haplotype: in.records[c[0]].Haplotype}
	var qual []byte
	var err error
	c = c[:min(len(c), qualityCopies)]
	length := int(in.lengths[c[0]])
	read.Bases, qual = make([]byte, 0, length), make([]byte, 0, length)
	for _, i := range c {
		if read.Bases, qual, err = in.src.Append(read.Bases[:0], qual[:0], int(i)); err != nil {
			return read, err
		}
		if len(read.Bases) != length {
			return read, fmt.Errorf("record %d changed while it was being read", i+1)
		}
		share := byte(pileup.FullTrust / len(c))
		if len(qual) == 0 || slices.Min(qual) >= in.trusted {
			continue
		}
		if read.Trust == nil {
			read.Trust = slices.Repeat([]byte{pileup.FullTrust}, length)
		}
		for at, quality := range qual { // with no branch, which could not be foreseen
			read.Trust[at] -= share & byte((int(quality)-int(in.trusted))>>8)
		}
	}
	if dna.Encode(read.Bases); reverse {
		read = read.Turned()
	}
	return read, nil
}
