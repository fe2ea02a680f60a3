package variant_test

import (
	"fmt"
	"os"
	"slices"
	"strconv"
	"strings"
	"testing"

	"wad/lib/variant"
	"wad/lib/variant/internal/testreads"
)

// run is reads in memory.
type run struct {
	seqs, quals []string
	records     []variant.Record
}

func runOf(reads ...[]string) *run { return new(run).add(0, reads...) }

func (r *run) add(sample int, reads ...[]string) *run {
	for _, seq := range slices.Concat(reads...) {
		r.seqs, r.quals = append(r.seqs, seq), append(r.quals, "")
		r.records = append(r.records, variant.Record{Size: 1, Sample: sample})
	}
	return r
}

func (r *run) Append(seq, qual []byte, i int) ([]byte, []byte, error) {
	return append(seq, r.seqs[i]...), append(qual, r.quals[i]...), nil
}

func (r *run) find(t *testing.T, o variant.Options) *variant.Result {
	t.Helper()
	result, err := variant.Find(t.Context(), r, r.records, o)
	if err != nil {
		t.Fatal(err)
	}
	return result
}

// eachSeed runs a simulation with a few seeds, or with as many as WAD_SEEDS says.
func eachSeed(t *testing.T, test func(t *testing.T, m testreads.Maker)) {
	t.Parallel()
	seeds, err := strconv.Atoi(os.Getenv("WAD_SEEDS"))
	if err != nil {
		seeds = 2
	}
	if testing.Short() {
		seeds = 1
	}
	for seed := range seeds {
		t.Run(fmt.Sprint("seed", seed), func(t *testing.T) { test(t, testreads.New(uint64(seed))) })
	}
}

// spells reports whether seq is molecule on either strand, but for so many bases at each end.
func spells(seq []byte, molecule string, ends int) bool {
	if ends == 0 && len(seq) != len(molecule) {
		return false
	}
	core := molecule[ends : len(molecule)-ends]
	return strings.Contains(string(seq), core) || strings.Contains(testreads.Turn(string(seq)), core)
}

// wantVariants fails unless the variants that are no chimeras are just the molecules.
func wantVariants(t *testing.T, result *variant.Result, ends int, molecules ...string) {
	t.Helper()
	found := slices.DeleteFunc(slices.Clone(result.Variants), func(v variant.Variant) bool { return v.Calls[0].Chimera != nil })
	spelt := 0
	for _, molecule := range molecules {
		if slices.ContainsFunc(found, func(v variant.Variant) bool { return spells(v.Seq, molecule, ends) }) {
			spelt++
		}
	}
	if spelt != len(molecules) || len(found) != len(molecules) {
		t.Errorf("%d of %d molecules are spelt, by %d variants:\n%s", spelt, len(molecules), len(found), describe(result.Variants))
	}
}

func describe(variants []variant.Variant) string {
	var text strings.Builder
	for _, v := range variants[:min(len(variants), 12)] {
		fmt.Fprintf(&text, "group %d, %d bases:", v.Group, len(v.Seq))
		for _, c := range v.Calls {
			fmt.Fprintf(&text, " %d in sample %d %q %v;", c.Reads, c.Sample, c.Doubt, c.Chimera)
		}
		text.WriteByte('\n')
	}
	return text.String()
}

// locus returns the alleles of a repeat between random flanks.
func locus(m testreads.Maker, motif string) func(units int) string {
	left, right := m.DNA(58)+"TT", "TT"+m.DNA(58)
	return func(units int) string { return left + strings.Repeat(motif, units) + right }
}
