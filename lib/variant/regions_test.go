package variant_test

import (
	"slices"
	"strings"
	"testing"

	"wad/lib/variant"
	sim "wad/lib/variant/internal/testreads"
)

// addPhased adds reads of a region's two haplotypes, every other one from the minus strand. One in ten has no
// haplotype.
func (r *run) addPhased(m sim.Maker, region, each int, molecules [2]func() string) {
	for i := range 2 * each {
		read, reverse := m.Read(molecules[i/each](), sim.HiFi), i%2 == 1
		if reverse {
			read = sim.Turn(read)
		}
		record := &r.add(0, []string{read}).records[len(r.records)-1]
		record.Group, record.Reverse = region, reverse
		if i%10 != 9 {
			record.Haplotype = uint8(1 + i/each)
		}
	}
}

func always(molecule string) func() string { return func() string { return molecule } }

// blurred is a homopolymer between flanks, which four reads in ten have longer or shorter.
func blurred(m sim.Maker, before, after string, length int) func() string {
	return func() string {
		const slip = 0.25 // the chance of each further base, either way
		growth := 0
		for _, step := range []int{1, -1} {
			for m.Float64() < slip {
				growth += step
			}
		}
		return before + strings.Repeat("A", length+growth) + after
	}
}

func TestHaplotypesPartHomopolymersABaseApartAndHardlyAnyOthers(t *testing.T) {
	eachSeed(t, func(t *testing.T, m sim.Maker) {
		const regions = 60
		r := new(run)
		for region := range regions {
			before, after := m.DNA(49)+"C", "G"+m.DNA(49)
			r.addPhased(m, region, 20, [2]func() string{blurred(m, before, after, 20), blurred(m, before, after, 20+region%2)})
		}
		parted := func() (byStep [2]int) {
			variants := map[int]int{}
			for _, v := range r.find(t, variant.Options{Regions: true}).Variants {
				if variants[v.Group]++; variants[v.Group] == 2 {
					byStep[v.Group%2]++
				}
			}
			return byStep
		}
		phased := parted()
		for i := range r.records {
			r.records[i].Haplotype = 0
		}
		if plain := parted(); phased[0] > 1 || phased[1] < 22 || plain[1] > phased[1]/2 {
			t.Errorf("of 30 regions with one allele and 30 with two, %v are parted, and without haplotypes %v", phased, plain)
		}
	})
}

func TestAReadWithTheWrongHaplotypeGoesByItsBases(t *testing.T) {
	eachSeed(t, func(t *testing.T, m sim.Maker) {
		cag, r := locus(m, "CAG"), new(run)
		r.addPhased(m, 0, 15, [2]func() string{always(cag(20)), always(cag(24))})
		r.records[0].Haplotype = 2
		result := r.find(t, variant.Options{Regions: true})
		wantVariants(t, result, 0, cag(20), cag(24))
		if result.Records[0].Variant != result.Records[1].Variant {
			t.Errorf("got %v", result.Records[:2])
		}
	})
}

func TestRegionsKeepTheirStrandTheirEndsAndTheirOwnVariants(t *testing.T) {
	eachSeed(t, func(t *testing.T, m sim.Maker) {
		// The reference is poor in purines, and each region overlaps the next. The last is a copy of the first.
		reference := strings.ReplaceAll(m.DNA(400), "GA", "CT")
		first, middle, last := reference[:200], reference[100:300], reference[200:]
		want := []string{first, middle, sim.Change(middle, 8), last, first}
		r := new(run)
		for region, pair := range [][2]string{{first, first}, {middle, want[2]}, {last, last}, {first, first}} {
			r.addPhased(m, region, 30-20*(region%2), [2]func() string{always(pair[0]), always(pair[1])})
		}
		var got []string
		for _, v := range r.find(t, variant.Options{Regions: true}).Variants {
			if v.Calls[0].Chimera == nil && v.Calls[0].Doubt == "" {
				got = append(got, string(v.Seq))
			}
		}
		if !slices.Equal(slices.Sorted(slices.Values(got)), slices.Sorted(slices.Values(want))) {
			t.Errorf("got %q", got)
		}
	})
}

func TestConcatRenumbers(t *testing.T) {
	part := func(reads ...int64) *variant.Result {
		r := &variant.Result{ErrorRate: float64(reads[0]) / 100}
		for i, n := range reads {
			r.Variants = append(r.Variants, variant.Variant{Medoid: i, Calls: []variant.Call{{Reads: n}}})
			r.Records = append(r.Records, variant.Assignment{Variant: i})
		}
		r.Variants[1].Calls[0].Chimera = &variant.Chimera{Left: 0, Right: variant.None}
		return r
	}
	whole := variant.Concat([]*variant.Result{part(25, 3), part(75, 9)})
	for record, want := range []int{1, 3, 0, 2} {
		if whole.Records[record].Variant != want || whole.Variants[want].Medoid != record {
			t.Errorf("record %d has %v", record, whole.Records[record])
		}
	}
	if c := whole.Variants[3].Calls[0].Chimera; c.Left != 1 || c.Right != variant.None || whole.ErrorRate != 0.5 {
		t.Errorf("got %v, at an error rate of %v", c, whole.ErrorRate)
	}
}

func TestASampleWhoseReadsEndInTheFlanksHasTheSameVariant(t *testing.T) {
	eachSeed(t, func(t *testing.T, m sim.Maker) {
		allele := m.DNA(50) + strings.Repeat("CAG", 10) + m.DNA(50)
		r := new(run).add(0, m.Of(10, sim.Perfect, allele)).add(1, m.Of(8, sim.Perfect, allele[32:98]))
		if result := r.find(t, variant.Options{Regions: true}); len(result.Variants) != 1 {
			t.Errorf("got\n%s", describe(result.Variants))
		}
	})
}
