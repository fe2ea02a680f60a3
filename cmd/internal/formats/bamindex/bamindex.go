// Package bamindex reads from a BAI or CSI index the one thing that a scan of a sorted BAM file needs: how
// far it may skip ahead. biogo's readers of both keep those offsets to themselves.
package bamindex

import (
	"bytes"
	"cmp"
	"encoding/binary"
	"errors"
	"io"
	"os"
	"slices"
	"sort"
	"strings"

	"github.com/klauspost/compress/gzip"
)

// An Offset is that of a compressed block in the file, times 65,536, plus that of a record in the block.
type Offset uint64

// Block returns the first of those.
func (o Offset) Block() int64 { return int64(o >> 16) }

// Within returns the second.
func (o Offset) Within() int { return int(o & 0xffff) }

// A mark says that no alignment before an offset reaches a position.
type mark struct {
	pos    int
	offset Offset
}

// Index has the marks of each reference, by position.
type Index struct{ marks [][]mark }

// References returns how many there are.
func (x *Index) References() int { return len(x.marks) }

// Before returns an offset before which no alignment reaches a position of a reference, or any later one.
// It is false if the reference has no alignments.
func (x *Index) Before(reference, pos int) (Offset, bool) {
	marks := x.marks[reference]
	if len(marks) == 0 {
		return 0, false
	}
	at := sort.Search(len(marks), func(i int) bool { return marks[i].pos > pos })
	return marks[max(at-1, 0)].offset, true
}

// Find returns the name of the index beside a BAM file, as samtools and Picard name it, or "".
func Find(bam string) string {
	for _, name := range []string{bam + ".bai", bam + ".csi", strings.TrimSuffix(bam, ".bam") + ".bai"} {
		if info, err := os.Stat(name); err == nil && info.Mode().IsRegular() {
			return name
		}
	}
	return ""
}

var errDamaged = errors.New("it is damaged, or is no index")

// Parse takes a whole file, laid out as in section 5.2 of the SAM specification or in that of CSI.
func Parse(data []byte) (*Index, error) {
	if unzipped, err := gzip.NewReader(bytes.NewReader(data)); err == nil {
		data, err = io.ReadAll(unzipped)
		if err != nil {
			return nil, errDamaged
		}
	}
	d := &decoder{rest: data}
	reference := d.baiReference
	switch string(d.take(4)) {
	case "BAI\x01":
	case "CSI\x01":
		shift, depth := d.count(0), d.count(0)
		d.take(d.count(1))
		d.damaged = d.damaged || shift+3*depth > 60
		reference = func() []mark { return d.csiReference(shift, depth) }
	default:
		return nil, errDamaged
	}
	x := &Index{marks: make([][]mark, d.count(4))}
	for i := 0; i < len(x.marks) && !d.damaged; i++ {
		x.marks[i] = reference()
	}
	if d.damaged {
		return nil, errDamaged
	}
	return x, nil
}

// A decoder gives zeros once it has met damage.
type decoder struct {
	rest    []byte
	damaged bool
}

const chunkSize = 16

func (d *decoder) take(n int) []byte {
	if n > len(d.rest) {
		d.damaged = true
		return make([]byte, 8)
	}
	taken := d.rest[:n]
	d.rest = d.rest[n:]
	return taken
}

// count reads a number of things that follow, with at least so many bytes each.
func (d *decoder) count(size int) int {
	n := int(binary.LittleEndian.Uint32(d.take(4)))
	if n*size > len(d.rest) {
		d.damaged = true
		return 0
	}
	return n
}

func (d *decoder) offset() Offset { return Offset(binary.LittleEndian.Uint64(d.take(8))) }

// baiReference passes over the bins, and takes the offset of each window of 16,384 bases.
func (d *decoder) baiReference() (marks []mark) {
	const window = 1 << 14
	bins := d.count(8)
	for range bins {
		d.take(4)
		d.take(chunkSize * d.count(chunkSize))
	}
	for i := range d.count(8) {
		if offset := d.offset(); offset != 0 {
			marks = append(marks, mark{i * window, offset})
		}
	}
	if marks == nil && bins > 0 {
		return []mark{{}} // an index may lack the windows, and then nothing can be skipped
	}
	return marks
}

// csiReference takes the offset of each bin's start. The bins of a level are numbered on from those above.
func (d *decoder) csiReference(shift, depth int) (marks []mark) {
	for range d.count(16) {
		bin, offset := d.count(0), d.offset()
		d.take(chunkSize * d.count(chunkSize))
		for level := 0; level <= depth; level++ {
			if bins := 1 << (3 * level); bin >= bins {
				bin -= bins
			} else {
				marks = append(marks, mark{bin << (shift + 3*(depth-level)), offset})
				break
			}
		}
	}
	slices.SortFunc(marks, func(a, b mark) int { return cmp.Or(a.pos-b.pos, cmp.Compare(a.offset, b.offset)) })
	return marks
}
