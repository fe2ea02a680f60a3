// Package samples tells which sample each record is from, and spells the names for a table.
// docs/runs.md states its rules.
package samples

import (
	"cmp"
	"encoding/binary"
	"fmt"
	"regexp"
	"slices"
	"strings"

	"wad/cmd/internal/formats/number"
	"wad/cmd/internal/formats/recordid"
	"wad/cmd/internal/formats/seqio"
	"wad/cmd/internal/input/folders"
)

// A Set gives the samples provisional numbers as the input comes to them. Finish puts them in order.
type Set struct {
	rule    string
	pattern *regexp.Regexp
	sheet   *sheet // or nil
	files   []file
	warn    func(string)
	whole   bool // a file with several samples is an error
	auto    *Set // what the rule auto would say, if the rule is file

	samples []*sample
	numbers map[origin]int
	given   map[string]bool // the names that the input has
	known   map[string]int  // the sample of a file and some clues
	key     []byte
	shares  []Share
	pooled  error

	matched, unmatched int // records, by the pattern
}

type sample struct {
	origin
	// file is the first that has it, and order rises with the time at which that came to it.
	file, order int
	ofSheet     bool
	// runs has those of each barcode that the sheet gives to it without naming a run.
	runs map[string][]string
	// barcodes has those of its reads, unless the sheet has put them together.
	barcodes []string
}

// A Share is a record's reads in one sample.
type Share struct {
	Sample int
	Reads  int64
}

// New is for the records of these files, where "-" is standard input. The flags must name a rule.
func New(f Flags, paths []string, warn func(string)) (s *Set, err error) {
	s = &Set{
		rule: f.SampleBy, files: describeFiles(paths, f.SampleBy), warn: warn,
		numbers: map[origin]int{}, known: map[string]int{}, given: map[string]bool{},
	}
	if strings.HasPrefix(s.rule, byPattern) {
		s.pattern, err = f.pattern()
	}
	if f.Samples != "" && err == nil {
		if s.sheet, err = readSheet(f.Samples, warn); err == nil {
			err = s.sheet.matchFiles(paths)
		}
	}
	if f.Name != "" {
		s.sheet, s.whole = sheetOfOne(f.Name, len(paths)), true
	}
	if s.rule == ByFile && s.sheet == nil && err == nil {
		s.auto, err = New(Flags{SampleBy: ByAuto}, paths, func(string) {})
	}
	return s, err
}

// Of returns the samples of a record, with at least one read each. They are valid until the next call.
func (s *Set) Of(r *seqio.Record) ([]Share, error) {
	f := &s.files[r.File]
	if s.pattern != nil || !isPlain(r, f) {
		return s.sharesOf(r, f)
	}
	// Most reads say nothing, and so have the sample of the first such one in their file.
	if f.plain == nil {
		shares, err := s.sharesOf(r, f)
		f.plain = slices.Clone(shares)
		return shares, err
	}
	return f.plain, nil
}

func (s *Set) sharesOf(r *seqio.Record, f *file) ([]Share, error) {
	size, named, err := recordid.Fields(r.ID)
	if err != nil {
		return nil, err
	}
	f.hasReads, s.shares = true, s.shares[:0]
	var c clues
	var group *seqio.ReadGroup
	switch {
	case s.rule == ByAuto && len(r.Counts) > 0 && named == "":
		for _, count := range r.Counts {
			if own := s.numberOf(r.File, nil, clues{label: []byte(count.Sample)}); count.Reads > 0 {
				s.shares = append(s.shares, Share{own, count.Reads})
			}
		}
		return s.shares, s.pooled
	case s.rule == ByAuto:
		c, group = cluesOf(r, f), r.ReadGroup
	case s.rule == ByFile && named != "":
		c.label = []byte(named)
	case s.pattern != nil:
		c.label = s.match(r.Header)
	}
	if s.auto != nil {
		_, _ = s.auto.Of(r) // any error has been returned above
	}
	s.shares = append(s.shares, Share{s.numberOf(r.File, group, c), size})
	return s.shares, s.pooled
}

// match returns the pattern's first group, or nil.
func (s *Set) match(header []byte) []byte {
	if at := s.pattern.FindSubmatchIndex(header); at != nil && at[3] > at[2] {
		s.matched++
		return header[at[2]:at[3]]
	}
	s.unmatched++
	return nil
}

func (s *Set) numberOf(file int, group *seqio.ReadGroup, c clues) int {
	s.key = c.appendTo(binary.AppendUvarint(s.key[:0], uint64(file)))
	n, met := s.known[string(s.key)]
	if !met {
		n = s.add(file, c.source(group, &s.files[file]))
		s.known[string(s.key)] = n
	}
	return n
}

// add returns the number of an origin that a file has, after the sheet has had its say.
func (s *Set) add(file int, from source) int {
	o, f := from.origin, &s.files[file]
	if s.whole && f.origin != nil {
		if o.name != f.origin.name {
			s.pooled = fmt.Errorf("the file holds several samples, such as %.60q and %.60q; split it first, as with dorado demux, "+
				"lima --split or samtools split, or pass --sample-by file if they are one", f.origin.name, o.name)
		}
		o = *f.origin
	}
	f.origin = &o
	s.given[o.name] = true
	r, renamed := s.sheet.rowOf(file, o), o
	if r != nil {
		renamed = origin{name: r.sample}
	}
	n, met := s.numbers[renamed]
	if !met {
		n, s.numbers[renamed] = len(s.samples), len(s.samples)
		s.samples = append(s.samples, &sample{origin: renamed, file: len(s.files), runs: map[string][]string{}})
	}
	own := s.samples[n]
	f.number = n
	if file < own.file {
		own.file, own.order = file, len(s.known)
	}
	own.ofSheet = own.ofSheet || r != nil
	if r != nil && r.name == o.name && !slices.Contains(own.runs[o.name], o.run) {
		own.runs[o.name] = append(own.runs[o.name], o.run)
	}
	if r == nil && from.barcode != "" && !slices.Contains(own.barcodes, from.barcode) {
		own.barcodes = append(own.barcodes, from.barcode)
	}
	return n
}

// Finish returns the names of the samples, and the place among them of each provisional number. A file with
// no reads is a sample too, which readGroup may name: a barcode with no reads is a result.
func (s *Set) Finish(readGroup func(file int) *seqio.ReadGroup) (names []string, places []int, err error) {
	if s.pattern != nil && s.unmatched > 0 {
		if s.matched == 0 {
			return nil, nil, fmt.Errorf("--sample-by: the pattern '%s' matches no header", s.pattern)
		}
		s.warn(fmt.Sprintf("--sample-by: %d headers do not match the pattern, so their files name their samples", s.unmatched))
	}
	s.addEmptyFiles(readGroup)
	sorted := s.inOrder()
	places = make([]int, len(sorted))
	runs := map[string]int{}
	for place, own := range sorted {
		places[s.numbers[own.origin]] = place
		runs[own.name]++
	}
	var apart, pooled []string
	for _, own := range sorted {
		name := own.name
		if runs[name] > 1 && own.run != "" {
			name = own.qualified()
			apart = append(apart, name)
		}
		if len(own.barcodes) > 1 {
			pooled = append(pooled, name)
		}
		names = append(names, name)
	}
	if s.sheet != nil {
		if err := s.sheet.checkUsed(names, s.given); err != nil {
			return nil, nil, err
		}
		s.warnOfSheet(sorted, names)
	}
	if apart != nil && s.rule != byFolder {
		s.warn(fmt.Sprintf("one name in different runs, or with different barcodes, may be different samples, so they are kept apart: %s; --samples joins or renames them",
			number.List(apart)))
	}
	if pooled != nil {
		s.warn(fmt.Sprintf("the read groups give one name to the reads of several barcodes: %s; "+
			"if that is a pool of samples, split it by barcode and pass --sample-by file", number.List(pooled)))
	}
	s.compareWithAuto(names, readGroup)
	return names, places, nil
}

// addEmptyFiles passes over the empty chunks of a sample that has others.
func (s *Set) addEmptyFiles(readGroup func(file int) *seqio.ReadGroup) {
	taken := map[string]bool{}
	for _, f := range s.files {
		taken[f.sample] = taken[f.sample] || f.hasReads && !f.own
	}
	for i := range s.files {
		if f := &s.files[i]; !f.hasReads && !taken[f.sample] {
			var group *seqio.ReadGroup
			if s.rule == ByAuto {
				group = readGroup(i)
			}
			s.add(i, new(clues).source(group, f))
		}
	}
}

// inOrder follows the input, but sorts the barcodes of one file, whose reads come in no order.
func (s *Set) inOrder() []*sample {
	barcode := func(own *sample) string {
		for name := range own.runs {
			if len(own.runs) == 1 {
				return name
			}
		}
		if s.rule == ByAuto && isBarcode(own.name) {
			return own.name
		}
		return "~" // after the barcodes
	}
	return slices.SortedStableFunc(slices.Values(s.samples), func(a, b *sample) int {
		return cmp.Or(a.file-b.file, folders.Compare(barcode(a), barcode(b)), a.order-b.order)
	})
}

func (s *Set) warnOfSheet(sorted []*sample, names []string) {
	var joined, unlisted []string
	for i, own := range sorted {
		for _, runs := range own.runs {
			if len(runs) > 1 && !slices.Contains(joined, names[i]) {
				joined = append(joined, names[i])
			}
		}
		if !own.ofSheet && !slices.ContainsFunc(s.sheet.rows, func(r *row) bool { return r.sample == own.name }) {
			unlisted = append(unlisted, names[i])
		}
	}
	if joined != nil {
		s.warn(fmt.Sprintf("%s joins one barcode from different runs, in %s; to keep them apart, write it as RUN/BARCODE", s.sheet.name, number.List(joined)))
	}
	if unlisted != nil {
		s.warn(fmt.Sprintf("%s has no row for some samples, which keep their names: %s", s.sheet.name, number.List(unlisted)))
	}
}

func (s *Set) compareWithAuto(names []string, readGroup func(file int) *seqio.ReadGroup) {
	if s.auto == nil {
		return
	}
	others, _, _ := s.auto.Finish(readGroup) // it has no sheet and no pattern, and so no error
	if !slices.Equal(slices.Sorted(slices.Values(names)), slices.Sorted(slices.Values(others))) {
		s.warn(fmt.Sprintf("each file is one sample here; with --sample-by auto the samples would be %s", number.List(others)))
	}
}
