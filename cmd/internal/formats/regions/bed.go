// Package regions reads a BED file, and says which part of an aligned read lies over a region.
package regions

import (
	"cmp"
	"errors"
	"fmt"
	"io"
	"math/bits"
	"regexp"
	"slices"
	"strconv"
	"strings"

	"wad/cmd/internal/formats/cells"
	"wad/cmd/internal/input/infile"
)

// A Region counts from 0, and ends before End.
type Region struct {
	Chrom      string
	Start, End int
	Name       string
}

// A Set is the regions of a file.
type Set struct {
	File string
	// All has the chromosomes in the order of the file, and the regions of each by their starts.
	All    []Region
	Chroms []string
	spans  map[string]Span
}

// A Span is the regions of All from one place up to another.
type Span struct{ From, To int }

// On returns the regions of a chromosome.
func (s *Set) On(chrom string) Span { return s.spans[chrom] }

// Read reads a BED file.
func Read(name string, warn func(string)) (*Set, error) {
	in, err := infile.Open(name, warn)
	if err != nil {
		return nil, err
	}
	defer func() { _ = in.Close() }()
	s := &Set{File: in.Name(), spans: map[string]Span{}}
	for mayBeHeader := true; ; {
		line, err := in.Line()
		if errors.Is(err, io.EOF) {
			break
		}
		if err != nil {
			return nil, err
		}
		row := split(line)
		if len(row) == 0 || row[0] == "track" || row[0] == "browser" || strings.HasPrefix(row[0], "#") {
			continue
		}
		isHeader := mayBeHeader && len(row) >= 3 && isWord(row[1]) && isWord(row[2])
		mayBeHeader = false
		if isHeader {
			continue
		}
		region, err := parse(row)
		if err != nil {
			return nil, fmt.Errorf("%s: line %d: %w", s.File, in.LineNumber(), err)
		}
		s.All = append(s.All, region)
	}
	if s.All == nil {
		return nil, fmt.Errorf("%s: there is no region in it", s.File)
	}
	s.arrange()
	return s, nil
}

// split takes the first separator that gives a chromosome and two numbers. Between tabs, a name may hold blanks.
func split(line []byte) (row []string) {
	for _, separator := range []byte{'\t', ',', ';', ' '} {
		row = cells.Dialect{Separator: separator, Quoted: true}.Split(line)
		if len(row) >= 3 && !strings.ContainsAny(row[0]+row[1]+row[2], " \t") {
			break
		}
	}
	return row
}

var (
	isNumber = regexp.MustCompile(`^[-+]?[\d.,]+([eE][-+]?\d+)?$`).MatchString
	// In a read's id, such a name would change its abundance or its sample.
	hasReadField = regexp.MustCompile(`(?i);(size|sample|barcodelabel)=`).MatchString
	isWord       = regexp.MustCompile(`^\pL`).MatchString
)

func parse(row []string) (r Region, err error) {
	if len(row) < 3 {
		return r, fmt.Errorf("%.60q is not a chromosome, a start and an end, as BED has", strings.Join(row, " "))
	}
	var bounds [2]int
	for i := range bounds {
		// R writes 100000 as 1e+05.
		x, err := strconv.ParseFloat(row[1+i], 64)
		if err != nil || !(x >= 0 && x <= 1e15) || x != float64(int(x)) || !isNumber(row[1+i]) {
			return r, fmt.Errorf("the position %.30q is not a whole number from 0 up", row[1+i])
		}
		bounds[i] = int(x)
	}
	r = Region{Chrom: row[0], Start: bounds[0], End: bounds[1]}
	if r.End < r.Start {
		return r, fmt.Errorf("the region ends at %d, before it starts at %d", r.End, r.Start)
	}
	if len(row) > 3 && row[3] != "." && !isNumber(row[3]) && !hasReadField(row[3]) {
		r.Name = row[3]
	}
	return r, nil
}

// arrange sorts the regions, drops those that are given again, and gives each a name of its own.
func (s *Set) arrange() {
	ranks, users := map[string]int{}, map[string]int{}
	for _, r := range s.All {
		if _, met := ranks[r.Chrom]; !met {
			ranks[r.Chrom], s.Chroms = len(s.Chroms), append(s.Chroms, r.Chrom)
		}
	}
	sortAndCompact := func() {
		slices.SortFunc(s.All, func(a, b Region) int {
			return cmp.Or(ranks[a.Chrom]-ranks[b.Chrom], a.Start-b.Start, a.End-b.End, strings.Compare(a.Name, b.Name))
		})
		s.All = slices.Compact(s.All)
	}
	sortAndCompact()
	for _, r := range s.All {
		users[r.Name]++
	}
	for i, r := range s.All {
		if r.Name == "" || users[r.Name] > 1 {
			s.All[i].Name = fmt.Sprintf("%s:%d-%d", r.Chrom, r.Start, r.End)
		}
	}
	sortAndCompact()
	s.findSpans()
}

// KeepPart keeps part i, from 1, of n stretches of neighbouring regions. Their names stay those of the whole
// file, and so do Chroms, so that a part on an absent chromosome is no error.
func (s *Set) KeepPart(i, n int) {
	end := func(part int) uint64 {
		high, low := bits.Mul64(uint64(len(s.All)), uint64(part))
		at, _ := bits.Div64(high, low, uint64(n))
		return at
	}
	s.All = slices.Clone(s.All[end(i-1):end(i)])
	s.findSpans()
}

func (s *Set) findSpans() {
	clear(s.spans)
	for i, r := range s.All {
		span, met := s.spans[r.Chrom]
		if !met {
			span.From = i
		}
		s.spans[r.Chrom] = Span{span.From, i + 1}
	}
}
