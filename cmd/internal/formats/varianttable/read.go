package varianttable

import (
	"bytes"
	"errors"
	"fmt"
	"io"

	"wad/cmd/internal/formats/owntable"
	"wad/cmd/internal/input/infile"
	"wad/lib/variant"
)

// Earlier gathers main tables, to merge them. The zero value is ready to use.
type Earlier struct {
	// The calls name a locus in place of a sample, so that each can be traced to its table after merging.
	variants        []variant.Variant
	loci            []locus
	samples, groups names
	// numbered holds the groups that have no name, by table. Until merging, theirs are negative numbers.
	numbered names
	tables   int
	reads    int64
}

// A locus is one sample's group in one table.
type locus struct {
	table, sample int
	group, file   string
	line          int // of its first row
	// The sums of its rows, chimeras apart. The share is under 1 if a threshold left some out.
	reads int64
	share float64
}

// names numbers strings in the order in which they come.
type names struct {
	list    []string
	numbers map[string]int
}

func (n *names) number(name string) int {
	if n.numbers == nil {
		n.numbers = map[string]int{}
	}
	number, known := n.numbers[name]
	if !known {
		number = len(n.list)
		n.numbers[name], n.list = number, append(n.list, name)
	}
	return number
}

// A scope is what ids and groups mean within one table.
type scope struct {
	variants map[string]int    // by id
	loci     map[[2]string]int // by sample and group
	lines    map[[2]string]int // of each row, by id and sample
	chimeras []row             // whose parents may come later
}

// AddSamples gives each a column, in this order, even if no table has a row for it. Call it before Read.
func (e *Earlier) AddSamples(names []string) {
	for _, name := range names {
		e.samples.number(name)
	}
}

// Read adds the tables in one input. A header starts a table.
func (e *Earlier) Read(file *infile.Reader, warn func(string)) error {
	in, warned := owntable.NewReader(file, format), false
	var s *scope
	for headers := 0; ; headers = in.Headers() {
		cells, err := in.Next()
		if errors.Is(err, io.EOF) {
			break
		}
		if err != nil {
			return err
		}
		if s == nil || in.Headers() > headers {
			s.findParents()
			s, e.tables = &scope{variants: map[string]int{}, loci: map[[2]string]int{}, lines: map[[2]string]int{}}, e.tables+1
		}
		r, err := parseRow(in, cells)
		if err == nil {
			err = e.add(r, s, in)
		}
		if err != nil {
			return err
		}
		if r.dropped != "" && !warned {
			warn(in.Errorf("the note %.40q is not one of ours, and is left out of a row that is ok, as are any others like it", r.dropped).Error())
			warned = true
		}
	}
	switch s.findParents(); {
	case !in.Begun():
		return fmt.Errorf("%s: the table is empty; did the step before fail?", in.Name())
	case s == nil:
		warn(in.Name() + ": no variants")
	}
	return nil
}

func (e *Earlier) add(r row, s *scope, in *owntable.Reader) error {
	v, known := s.variants[r.id]
	if !known {
		v = len(e.variants)
		s.variants[r.id] = v
		e.variants = append(e.variants, variant.Variant{Seq: r.seq, Medoid: variant.None, Primers: r.primers})
		if r.numbered {
			e.variants[v].Group = ^e.numbered.number(fmt.Sprint(e.tables, " ", r.group))
		} else {
			e.variants[v].Group = e.groups.number(r.group)
		}
	}
	earlier := &e.variants[v]
	if known && (!bytes.Equal(earlier.Seq, r.seq) || e.loci[earlier.Calls[0].Sample].group != r.group) {
		return in.Errorf("%.40s has another sequence or group above; give each run's table as its own file, or with its header", r.id)
	}
	if line := s.lines[[2]string{r.id, r.sample}]; line > 0 {
		return in.Errorf("sample %.80q has %.40s twice, here and in line %d", r.sample, r.id, line)
	}
	s.lines[[2]string{r.id, r.sample}] = in.Line()
	if e.reads += r.call.Reads; e.reads < 0 {
		return in.Errorf("the reads add up to more than 9.2e18")
	}

	key := [2]string{r.sample, r.group}
	if r.call.Sample, known = s.loci[key]; !known {
		r.call.Sample, s.loci[key] = len(e.loci), len(e.loci)
		e.loci = append(e.loci, locus{table: e.tables, sample: e.samples.number(r.sample), group: r.group, file: in.Name(), line: in.Line()})
	}
	if earlier.Calls = append(earlier.Calls, r.call); r.call.Chimera != nil {
		s.chimeras = append(s.chimeras, r)
	} else {
		e.loci[r.call.Sample].reads += r.call.Reads
		e.loci[r.call.Sample].share += r.call.Share
	}
	return nil
}

// findParents ends a table. A parent may be absent, since people filter rows.
func (s *scope) findParents() {
	if s == nil {
		return
	}
	for _, r := range s.chimeras {
		r.call.Chimera.Left, r.call.Chimera.Right = indexOf(s.variants, r.left), indexOf(s.variants, r.right)
	}
}
