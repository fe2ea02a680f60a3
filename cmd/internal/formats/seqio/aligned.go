package seqio

import (
	"bytes"
	"errors"
	"fmt"
	"io"
	"slices"

	"github.com/biogo/hts/sam"

	"wad/cmd/internal/formats/regions"
	"wad/cmd/internal/formats/samtags"
	"wad/internal/iupac"
)

// A samRecord is a record of BAM or SAM, valid until the next.
type samRecord struct {
	sam.Record        // its Name, Flags, Pos, Cigar, Seq and Qual
	chrom      string // empty if it is not aligned
	tags       []byte // as SAM writes them; of BAM's, only those that are used
}

// A samSource gives the records of BAM or SAM. It names the place of the latest in messages.
type samSource interface {
	fmt.Stringer
	// next reads a record, or returns io.EOF. The header is whole once it has done either.
	next(r *samRecord) error
	// skipTo may pass over the records that end before a position of a reference, if those still to be read
	// start there or later. It returns io.EOF if the reference is past the last.
	skipTo(reference, pos int) error
}

// samReads makes reads of the records of BAM or SAM.
type samReads struct {
	builder
	source samSource
	header *samHeader
	record samRecord
	cutter *cutter // nil without --regions
	seq    []byte
	// notPrimary counts the records that were left out as a read's further alignments.
	notPrimary int
}

func newSAMReads(b builder, source samSource, header *samHeader, file string) *samReads {
	p := &samReads{builder: b, source: source, header: header}
	if b.regions != nil {
		p.cutter = &cutter{Set: b.regions, header: header, file: file, warn: b.warn}
	}
	return p
}

func (p *samReads) read() (*entry, error) {
	if p.cutter != nil {
		return p.readCut()
	}
	for {
		if err := p.source.next(&p.record); err != nil {
			return nil, err
		}
		if p.isRead() {
			return p.take(0, p.record.Seq.Length, nil)
		}
	}
}

// readCut returns the next part of a read that covers a region.
func (p *samReads) readCut() (*entry, error) {
	for c := p.cutter; ; {
		if region, from, to, found := c.nextCut(p.flank); found {
			p.count(region, c.hasFlanks(&c.All[region], p.flank))
			if from == to && p.first(aboutDeletions) {
				p.warn(fmt.Sprintf("%v: the read %.80q has lost all of the region %.80s and its flanks, so no such allele can be spelt; "+
					"a larger --flank may reach its bases", p.source, p.record.Name, c.All[region].Name))
			}
			record, err := p.take(from, to, &c.All[region])
			p.Region = region
			return record, err
		}
		err := c.skipAhead(p.source)
		if err == nil {
			err = p.source.next(&p.record)
		}
		if errors.Is(err, io.EOF) {
			return nil, c.end()
		}
		if err == nil {
			err = c.moveTo(&p.record, p.source)
		}
		if err == nil && c.mayCover() && p.isRead() {
			err = c.start(&p.record, p.source)
		}
		if err != nil {
			return nil, err
		}
	}
}

// isRead reports whether the record stands for a read: each has one primary record.
func (p *samReads) isRead() bool {
	r := &p.record
	if r.Flags&(sam.Secondary|sam.Supplementary) != 0 {
		p.notPrimary++
		return false
	}
	if r.Seq.Length == 0 {
		p.skip(p.source, fmt.Sprintf("the read %.80q has no bases stored", r.Name))
	}
	return r.Seq.Length > 0
}

// take makes a record of some bases of the read, on the strand that was sequenced.
func (p *samReads) take(from, to int, region *regions.Region) (*entry, error) {
	const noQuality, phredOffset, highest = 0xff, 33, '~' - 33
	r := &p.record
	p.startRead(region)
	p.seq = p.seq[:0]
	for i := from; i < to; i++ {
		p.seq = append(p.seq, "=ACMGRSVTWYHKDBN"[r.Seq.Seq[i/2]>>(4-i%2*4)&0xf])
	}
	if bytes.IndexByte(p.seq, '=') >= 0 {
		return nil, fmt.Errorf("%v: the read %.80q has = for the bases of its reference, which the file does not hold", p.source, r.Name)
	}
	if !p.bare && len(r.Qual) > 0 && r.Qual[0] != noQuality {
		p.addQuality(r.Qual[from:to])
		for i, q := range p.Qual {
			p.Qual[i] = min(q, highest) + phredOffset
		}
	}
	if p.Reverse {
		slices.Reverse(p.Qual)
		iupac.Turn(p.seq)
	}
	if !p.addLetters(p.seq) {
		if err := p.add(p.seq, place{}); err != nil {
			return nil, fmt.Errorf("%v: %w", p.source, err)
		}
	}
	return p.finish(), nil
}

// startRead names the read as samtools fastq does. A part of it also names its region, and keeps its haplotype.
func (p *samReads) startRead(region *regions.Region) {
	r := &p.record
	name, mate := p.seq[:0], byte(0) // the bases are not yet in use
	name = append(name, r.Name...)
	switch r.Flags & (sam.Paired | sam.Read1 | sam.Read2) {
	case sam.Paired | sam.Read1:
		name, mate = append(name, "/1"...), '1'
	case sam.Paired | sam.Read2:
		name, mate = append(name, "/2"...), '2'
	}
	idLength := len(name)
	if region != nil {
		name = append(append(name, ";region="...), region.Name...)
		idLength = len(name)
		if haplotype := samtags.Value(r.tags, haplotypeTag); haplotype != nil {
			name = append(append(name, "\t"+haplotypeTag...), haplotype...)
		}
	}
	p.start(name)
	p.seq, p.Header, p.ID = name, p.ID, p.ID[:idLength]
	p.mate, p.tags, p.Reverse, p.ReadGroup = mate, r.tags, r.Flags&sam.Reverse != 0, p.header.groupOf(r.tags)
}
