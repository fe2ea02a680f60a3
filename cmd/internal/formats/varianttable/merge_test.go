package varianttable

import (
	"fmt"
	"math/rand/v2"
	"strings"
	"testing"

	"wad/internal/simulate"
)

func randomDNA(seed uint64) string { return simulate.RandomDNA(rand.New(rand.NewPCG(seed, 0)), 200) }

// okRow is the row of a group's only variant.
func okRow(id, sample, group string, reads int, seq string) string {
	return tabs(fmt.Sprintf("%s|%s|%s|%d|1|%d|ok|NA|NA|NA|NA|%s\n", id, sample, group, reads, len(seq), seq))
}

func merge(t *testing.T, texts ...string) (*Table, error) {
	t.Helper()
	e, _, err := read(texts...)
	if err != nil {
		t.Fatal(err)
	}
	return e.Merge(t.Context(), 1)
}

func TestIDsAndGroupsMeanNothingOutsideTheirTable(t *testing.T) {
	x, y, z := randomDNA(1), randomDNA(2), randomDNA(3)
	first := header + okRow("variant0", "a", "0", 9, x) + okRow("variant1", "a", "1", 8, y)
	second := header + okRow("variant0", "b", "0", 7, simulate.ReverseComplement(y)) + okRow("variant1", "a", "1", 3, z)
	for _, texts := range [][]string{{first, second}, {first + second}} {
		table, err := merge(t, texts...)
		if err != nil {
			t.Fatal(err)
		}
		expect(t, countsOf(table), tabs("#OTU ID|a|b\nvariant0|8|7\nvariant1|9|0\nvariant2|3|0\n"))
		if groups := table.Tally().Groups; groups != 3 {
			t.Errorf("%d groups, want 3", groups)
		}
	}
}

func TestNamedGroupsKeepTheirNames(t *testing.T) {
	table, err := merge(t, okRow("v", "a", "HTT", 9, randomDNA(1)), okRow("v", "b", "HTT", 8, randomDNA(2))+okRow("w", "b", "7", 7, randomDNA(3)))
	if err != nil {
		t.Fatal(err)
	}
	for _, want := range []string{"variant0|a|HTT|9|", "variant1|b|HTT|8|", "variant2|b|0|7|"} {
		if got := mainOf(table); !strings.Contains(got, tabs(want)) {
			t.Errorf("no row %s in\n%s", want, got)
		}
	}
}

func TestASamplesGroupGivenTwiceIsAnError(t *testing.T) {
	x := randomDNA(1)
	for _, again := range []string{x, simulate.ReverseComplement(x), x[:100] + "A" + x[100:]} {
		_, err := merge(t, header+okRow("variant0", "a", "0", 9, x), okRow("variant5", "a", "3", 7, again))
		if want := `t2: line 1: group 3 of sample "a" is given twice: it is also group 0 in t1, line 2`; err == nil || !strings.HasPrefix(err.Error(), want) {
			t.Errorf("got %v, want %s", err, want)
		}
	}
}

func TestTwoGroupsOfOneTableMayBecomeOneVariant(t *testing.T) {
	x := randomDNA(1)
	table, err := merge(t, okRow("variant0", "a", "0", 9, x)+okRow("variant1", "a", "1", 7, simulate.ReverseComplement(x)))
	if err != nil {
		t.Fatal(err)
	}
	if got := mainOf(table); len(table.Variants) != 1 || !strings.Contains(got, tabs("variant0|a|0|16|1|")) {
		t.Errorf("got\n%s", got)
	}
}

func TestSharesAreOfTheNewGroups(t *testing.T) {
	x, y := randomDNA(1), randomDNA(2)
	nearX := x[:100] + simulate.ReverseComplement(x[100:101]) + x[101:]
	row := func(id, group string, reads int, share, seq string) string {
		return strings.Replace(okRow(id, "a", group, reads, seq), "\t1\t200\t", "\t"+share+"\t200\t", 1)
	}
	for name, c := range map[string]struct {
		text string
		want [2]float64
	}{
		"as they were": {row("u", "0", 60, "0.67", x) + row("v", "0", 30, "0.33", nearX), [2]float64{0.67, 0.33}},
		"joined":       {row("u", "0", 60, "1", x) + row("v", "1", 30, "0.75", nearX), [2]float64{0.6, 0.3}},
		"kept whole":   {row("u", "0", 75, "0.75", x) + row("v", "0", 25, "0.25", y), [2]float64{0.75, 0.25}},
	} {
		table, err := merge(t, c.text+okRow("w", "a", "2", 3, randomDNA(3)))
		if err != nil {
			t.Fatal(err)
		}
		if got := [2]float64{table.Variants[0].Calls[0].Share, table.Variants[1].Calls[0].Share}; got != c.want {
			t.Errorf("%s: got %v, want %v", name, got, c.want)
		}
	}
}

func TestDroppingRareCallsRenumbersVariantsAndParents(t *testing.T) {
	table := example()
	table.Variants[0].Calls[0].Share = 0.2
	if rare := table.DropRare(3, 0.25); rare != 30 {
		t.Errorf("%d rare reads, want 30", rare)
	}
	expect(t, countsOf(table), tabs("#OTU ID|007|b|empty\nvariant0|0|20|0\nvariant1|10|0|0\nvariant2|0|9|0\n"))
	if got := mainOf(table); !strings.Contains(got, "start of variant2 and end of variant0") {
		t.Errorf("the parents were not renumbered:\n%s", got)
	}
	if rare := table.DropRare(10, 0); rare != 9 || len(table.Variants) != 2 {
		t.Errorf("%d rare reads and %d variants, want 9 and 2", rare, len(table.Variants))
	}
}
