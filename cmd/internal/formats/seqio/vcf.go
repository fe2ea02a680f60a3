package seqio

import (
	"bytes"
	"errors"
	"fmt"
	"io"
	"regexp"
	"slices"
	"strconv"

	"wad/cmd/internal/input/infile"
)

// The columns of VCF.
const (
	vcfChrom = iota
	vcfPos
	vcfID
	vcfRef
	vcfAlt
	vcfQual
	vcfFilter
	vcfInfo
	vcfFormat
)

func isAllele(text []byte) bool { return isLetters(bytes.TrimSpace(text)) }

func isVCFRecord(line []byte) bool {
	f := bytes.SplitN(line, []byte{'\t'}, vcfFormat+1)
	return len(f) > vcfInfo && isDigits(f[vcfPos]) && len(f[vcfRef]) > 0 && len(bytes.Trim(f[vcfRef], "ACGTNacgtn")) == 0 &&
		!isDigits(f[vcfAlt]) && len(bytes.Trim(f[vcfQual], "0123456789.e+")) == 0 &&
		(string(f[vcfInfo]) == "." || bytes.IndexByte(f[vcfInfo], '=') > 0 || infoFlags.Match(f[vcfInfo]) && altAlleles.Match(f[vcfAlt]))
}

var (
	// An INFO of flags alone could be any word, so then ALT must look the part too.
	infoFlags  = regexp.MustCompile(`^[0-9]*[A-Z][\w;]*\s*$`)
	altAlleles = regexp.MustCompile(`^[ACGTNacgtn,*.]+$|[]<[]`)
	// The genotypers of repeats write an allele of n units so.
	unitsAllele = regexp.MustCompile(`^<STR(\d+)>$`)
)

// vcfParser reads a record from each allele that is a sequence: the reference, then the others.
type vcfParser struct {
	builder
	in      *infile.Rewinder
	width   int      // columns of the header, or else of the first row
	fields  [][]byte // of the latest row, as far as INFO
	alleles [][]byte // of that row
	next    int      // index of the next allele
	header  []byte
}

func (p *vcfParser) read() (*entry, error) {
	for {
		for p.next == len(p.alleles) {
			if err := p.nextRow(); err != nil {
				return nil, err
			}
		}
		allele, number := p.alleles[p.next], p.next
		p.next++
		if units := unitsAllele.FindSubmatch(allele); units != nil && isLetters(p.info("RU=")) {
			p.startAllele(number)
			return p.repeat(p.info("RU="), units[1])
		}
		if isAllele(allele) {
			p.startAllele(number)
			return p.whole(allele, here(p.in))
		}
		if string(allele) != "." {
			p.skip(here(p.in), fmt.Sprintf("the allele %.30q is no sequence", allele))
		}
	}
}

// startAllele names an allele by its place and its number in the genotypes. The locus's name, which
// TRGT has in TRID and ExpansionHunter in REPID, follows in the header.
func (p *vcfParser) startAllele(number int) {
	p.header = fmt.Appendf(p.header[:0], "%s:%s:%d", p.fields[vcfChrom], p.fields[vcfPos], number)
	name := p.fields[vcfID]
	for _, key := range []string{"REPID=", "TRID="} {
		if value := p.info(key); value != nil {
			name = value
		}
	}
	if string(name) != "." {
		p.header = append(append(p.header, ' '), name...)
	}
	p.startHeader(p.header)
}

// info returns the value of a key of the latest row, or nil.
func (p *vcfParser) info(key string) []byte {
	for field := range bytes.SplitSeq(p.fields[vcfInfo], []byte{';'}) {
		if value, found := bytes.CutPrefix(field, []byte(key)); found {
			return value
		}
	}
	return nil
}

func (p *vcfParser) repeat(motif, units []byte) (*entry, error) {
	n, _ := strconv.Atoi(string(units)) // too many digits give the largest int
	if err := p.checkLength(min(n, p.maxLength/len(motif)+1)*len(motif), here(p.in)); err != nil {
		return nil, err
	}
	return p.whole(bytes.Repeat(motif, n), here(p.in))
}

// countsUnits reports whether the latest row gives its alleles in units of a motif. Its REF is then only the
// base before the repeat, and the reference's units are in INFO.
func (p *vcfParser) countsUnits() bool {
	return isLetters(p.info("RU=")) && (slices.ContainsFunc(p.alleles, unitsAllele.Match) ||
		string(p.fields[vcfAlt]) == "." && len(p.fields[vcfRef]) == 1 && p.info("REF=") != nil)
}

func (p *vcfParser) nextRow() error {
	line, err := p.in.Line()
	if errors.Is(err, io.EOF) && p.width == 0 {
		return here(p.in).errorf("the VCF file is cut short: it ends before its #CHROM line")
	}
	if err != nil {
		return err
	}
	line = bytes.TrimRight(line, " \t")
	width := bytes.Count(line, []byte{'\t'}) + 1
	isRow := len(line) > 0 && !startsWith(line, '#')
	if hasPrefix(line, "#CHROM") || isRow && p.width == 0 {
		p.width = max(width, vcfInfo+1)
	} else if !isRow {
		return nil
	}
	if width != p.width {
		return here(p.in).errorf("the VCF line is cut short or damaged: it has %d of %d columns", width, p.width)
	}
	p.fields = bytes.SplitN(line, []byte{'\t'}, vcfFormat+2)
	if p.in.Unterminated() && (!isRow || p.lastSampleIsCut(line)) {
		return here(p.in).errorf("the VCF line is cut short")
	}
	p.warnIfUnterminated(p.in)
	if !isRow {
		return nil
	}
	if !isDigits(p.fields[vcfPos]) || !isAllele(p.fields[vcfRef]) {
		return here(p.in).errorf("the VCF line has no position or no reference allele: %.20q, %.20q", p.fields[vcfPos], p.fields[vcfRef])
	}
	p.alleles = append(append(p.alleles[:0], p.fields[vcfRef]), bytes.Split(p.fields[vcfAlt], []byte{','})...)
	if p.next = 0; p.countsUnits() {
		p.alleles[0] = fmt.Appendf(nil, "<STR%s>", p.info("REF="))
	}
	return nil
}

// lastSampleIsCut reports whether a row ends in a separator, or with fewer values than FORMAT names.
func (p *vcfParser) lastSampleIsCut(line []byte) bool {
	last := line[bytes.LastIndexByte(line, '\t')+1:]
	return bytes.ContainsAny(last[len(last)-1:], ":,/|=") ||
		len(p.fields) > vcfFormat+1 && bytes.Count(last, []byte{':'}) < bytes.Count(p.fields[vcfFormat], []byte{':'})
}
