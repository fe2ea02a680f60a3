package readset

import (
	"strconv"

	"wad/cmd/internal/formats/varianttable"
	"wad/lib/variant"
)

// Outcome is what became of an input.
type Outcome struct {
	Variants  []variant.Variant // whose medoids index Rows
	ErrorRate float64
	Samples   []string // as the input names them
	Groups    []string // nil if they go by their numbers
	// Rows has one for each record of the input, if their ids were asked for.
	Rows        []varianttable.Read
	Reads, Rare int64
	// Divided counts the rows that stand for several samples, which did not all give them to one variant.
	Divided int
	// Regions counts those of --regions, and Uncovered those of them that have no reads.
	Regions, Uncovered int
	MostLackFlanks     bool
}

// Outcome takes over what was found in s.
func (s *Set) Outcome(result *variant.Result) *Outcome {
	o := &Outcome{Variants: result.Variants, ErrorRate: result.ErrorRate, Samples: s.Samples, Reads: s.Reads}
	o.Rare = rareReads(s.Records, result)
	for _, number := range s.Clusters {
		o.Groups = append(o.Groups, strconv.Itoa(number))
	}
	if s.IDs == nil {
		return o
	}
	for from, to := 0, 1; from < len(s.Records); to++ {
		if to == len(s.Records) || s.inputs[to] != s.inputs[from] {
			o.addRow(s.IDs[s.inputs[from]], s.Records[from:to], result.Records[from:to])
			from = to
		}
	}
	for i := range o.Variants {
		if v := &o.Variants[i]; v.Medoid != variant.None {
			v.Medoid = int(s.inputs[v.Medoid])
		}
	}
	o.mendMedoids()
	return o
}

func rareReads(records []variant.Record, result *variant.Result) (rare int64) {
	for i, a := range result.Records {
		if a.Reason == variant.Rare {
			rare += records[i].Size
		}
	}
	return rare
}

// addRow gives a record that stands for several samples the variant that most of its reads have.
func (o *Outcome) addRow(id string, records []variant.Record, assigned []variant.Assignment) {
	row := varianttable.Read{ID: id, Sample: records[0].Sample, Assignment: assigned[0]}
	if len(records) > 1 {
		reads := map[int]int64{}
		for i, a := range assigned {
			reads[a.Variant] += records[i].Size
			if reads[a.Variant] > reads[row.Variant] {
				row.Assignment = a
			}
		}
		row.Sample = variant.None
		if len(reads) > 1 {
			o.Divided++
		}
	}
	o.Rows = append(o.Rows, row)
}

// mendMedoids replaces each whose row has gone to another variant, with the first row that the variant has.
func (o *Outcome) mendMedoids() {
	for i, row := range o.Rows {
		if row.Variant != variant.None && o.Rows[o.Variants[row.Variant].Medoid].Variant != row.Variant {
			o.Variants[row.Variant].Medoid = i
		}
	}
}
