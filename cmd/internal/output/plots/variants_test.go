package plots

import (
	"errors"
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"gonum.org/v1/plot/vg"

	"wad/cmd/internal/formats/varianttable"
	"wad/internal/testkit"
	"wad/lib/repeat"
	"wad/lib/variant"
)

const flank = "GTCACGATTGCAGTCCTAGCGTTACGCATGTCT"

func fmr1(units int) string {
	return flank + strings.Repeat("CGG", 9) + "AGG" + strings.Repeat("CGG", units-9) + "TGCATCGTACCG"
}

// quietly adapts a picture of variants to drawn.
type quietly struct{ Variants }

func (q quietly) Save(file *File) error { return q.Variants.Save(file, func(string) {}) }

// exampleVariants gives every sample each sequence of each group, on so many exact reads.
func exampleVariants(t *testing.T, samples int, reads int64, groups ...[]string) quietly {
	t.Helper()
	table := &varianttable.Table{}
	for sample := range samples {
		table.Samples = append(table.Samples, fmt.Sprint("Müller_", sample))
	}
	for g, seqs := range groups {
		for _, seq := range seqs {
			v := variant.Variant{Seq: []byte(seq), Group: g}
			for sample := range samples {
				v.Calls = append(v.Calls, variant.Call{Sample: sample, Reads: reads + int64(g), Share: 1 / float64(len(seqs))})
			}
			table.Variants = append(table.Variants, v)
		}
	}
	if err := table.Describe(t.Context(), 1); err != nil {
		t.Fatal(err)
	}
	return quietly{Variants{table, func(v, _ int) ([][]byte, error) {
		return slices.Repeat([][]byte{table.Variants[v].Seq}, int(min(reads, 20))), nil
	}}}
}

func count(words []word, text string) (times int) {
	for _, w := range words {
		if w.text == text {
			times++
		}
	}
	return times
}

func TestEachAlleleOfEachSampleIsLabelled(t *testing.T) {
	for _, c := range []struct {
		samples int
		reads   int64
		units   int
	}{{1, 10, 3333}, {1, 100_000, 40}, {5, 3, 340}, {7, 30, 3333}, {96, 30, 200}} {
		words := wordsOf(drawn(t, exampleVariants(t, c.samples, c.reads, []string{fmr1(19), fmr1(c.units)}), "a.svg"))
		checkApart(t, words)
		for _, label := range []string{"2 alleles", "19 × CGG", fmt.Sprint(c.units, " × CGG"), fmt.Sprint(c.reads, " reads, 60 bases"), "[CGG]9 AGG [CGG]10"} {
			if count(words, label) != c.samples {
				t.Errorf("%+v: %q is there %d times", c, label, count(words, label))
			}
		}
		if count(words, fmt.Sprint("Müller_", c.samples-1)) != 1 {
			t.Errorf("%+v: the last sample has no name", c)
		}
	}
}

func TestSharesStandBesideTheDifferences(t *testing.T) {
	species := []string{flank + "ATGCATCGTACCGATGCTTAG", flank + "CTGCATCGTACCGATGCTTAG"}
	for _, samples := range []int{1, 5, 17, 96} {
		words := wordsOf(drawn(t, exampleVariants(t, samples, 12, species), "a.svg"))
		checkApart(t, words)
		tables := (samples + mostColumns - 1) / mostColumns
		if count(words, "50%") != 2*samples || count(words, "12 reads") != 2*samples || count(words, "C") != tables {
			t.Errorf("%d samples: the words are %v", samples, words)
		}
	}
	// Without reads, a repeat has shares too.
	merged := exampleVariants(t, 2, 12, []string{fmr1(19), fmr1(80)})
	merged.Reads = nil
	if words := wordsOf(drawn(t, merged, "a.svg")); count(words, "50%") != 4 || count(words, "80 × CGG") != 1 {
		t.Errorf("the words are %v", words)
	}
}

func TestOnePageHasTheLargestGroupsAndCountsTheRest(t *testing.T) {
	words := wordsOf(drawn(t, exampleVariants(t, 1, 5, slices.Repeat([][]string{{flank}}, 30)...), "a.svg"))
	if count(words, "Group 29") != 1 || count(words, "Group 17") != 0 || count(words, "Not shown: 18 smaller groups. A PDF has a page for each group.") != 1 {
		t.Errorf("the words are %v", words)
	}
	if words := wordsOf(drawn(t, exampleVariants(t, 1, 5), "none.svg")); count(words, "No variants were found.") != 1 {
		t.Errorf("the words are %v", words)
	}
}

func TestAPDFHasAPageOfTextForEachGroup(t *testing.T) {
	testkit.RequirePeer(t, "pdftotext")
	groups := append(slices.Repeat([][]string{{flank}}, 29), []string{fmr1(19)})
	poppler := exec.Command("pdftotext", "-", "-")
	poppler.Stdin = strings.NewReader(drawn(t, exampleVariants(t, 1, 5, groups...), "a.pdf"))
	text, err := poppler.CombinedOutput()
	pages := strings.Split(strings.TrimSuffix(string(text), "\f"), "\f")
	if err != nil || len(pages) != 30 || !strings.Contains(pages[29], "19 × CGG") {
		t.Fatalf("%v, %d pages:\n%s", err, len(pages), text)
	}
	for g, page := range pages {
		if !strings.HasPrefix(page, fmt.Sprint("Group ", g)) || !strings.Contains(page, "Müller_0") {
			t.Errorf("page %d has:\n%s", g+1, page)
		}
	}
}

func TestLostReadsLeaveNoPicture(t *testing.T) {
	picture, lost := exampleVariants(t, 1, 5, []string{fmr1(19)}), errors.New("lost")
	picture.Reads = func(_, _ int) ([][]byte, error) { return nil, lost }
	name := filepath.Join(t.TempDir(), "a.png")
	file, err := Create(name)
	if err != nil {
		t.Fatal(err)
	}
	err = picture.Save(file)
	file.Discard()
	if _, absent := os.Stat(name); !errors.Is(err, lost) || absent == nil {
		t.Errorf("got %v, and the file: %v", err, absent)
	}
}

func TestAShortAlleleShowsBesideALongOne(t *testing.T) {
	for _, longest := range []int{60, 1000, 10_000, 1_000_000} {
		r := newRuler(480, 60, longest)
		if r.at(60) < leastWidth || !near(r.at(longest), 480) || (r.bend > 0) != (longest > 1000) {
			t.Errorf("beside %d bases, 60 are %.1f wide on %+v", longest, r.at(60), r)
		}
	}
}

func TestStripesLieWhereTheirRunsDo(t *testing.T) {
	seq := []byte(fmr1(19))
	locus := repeat.Find([][]byte{seq})
	p := painter{ruler{width: 60, longest: 60}, locus.Motifs()}
	want := []stripe{{-flankRoom, 0, flankInk}, {0, 27, firstMotifInk}, {27, 30, interruptionInk}, {30, 60, firstMotifInk}, {60, 72, flankInk}}
	if got := p.stripes(locus.Describe(seq), len(seq)); !slices.Equal(got, want) {
		t.Errorf("got %v, want %v", got, want)
	}
	// Thousands of errors in a long read make no more stripes than can be seen.
	seq = []byte(flank + strings.Repeat(strings.Repeat("CGG", 12)+"T", 3000))
	p.ruler = ruler{width: 100, longest: len(seq)}
	if got := p.stripes(locus.Describe(seq), len(seq)); vg.Length(len(got)) > p.width/grain {
		t.Errorf("%d stripes", len(got))
	}
}
