package varianttable

import (
	"bufio"
	"strings"
	"testing"

	"wad/lib/variant"
)

// example has a call of each kind. The third variant is a chimera in one sample only, and the last sample is empty.
func example() *Table {
	return &Table{Samples: []string{"007", "b", "empty"}, Primers: true, Variants: []variant.Variant{
		{Seq: []byte("AAAA"), Group: 1, Primers: 2, Medoid: 1, Calls: []variant.Call{
			{Sample: 0, Reads: 30, Share: 0.75},
			{Sample: 1, Reads: 9, Share: 1, Shortest: 3, Longest: 8},
		}},
		{Seq: []byte("CCC"), Group: 0, Primers: 1, Calls: []variant.Call{{Sample: 1, Reads: 20, Share: 2.0 / 3, Doubt: "few reads; one strand"}}},
		{Seq: []byte("AACC"), Group: 1, Primers: 2, Calls: []variant.Call{
			{Sample: 0, Reads: 10, Share: 0.25},
			{Sample: 1, Reads: 3, Share: 0.25, Chimera: &variant.Chimera{Left: 0, Right: 1, Junction: 2}},
		}},
		{Seq: []byte("GGAA"), Group: 1, Calls: []variant.Call{
			{Sample: 0, Reads: 4, Share: 0.1, Chimera: &variant.Chimera{Left: variant.None, Right: 0, Junction: 2}},
		}},
	}}
}

// tabs turns each | into a tab.
func tabs(text string) string { return strings.ReplaceAll(text, "|", "\t") }

var (
	header    = strings.Join(columns, "\t") + "\n"
	mainTable = tabs(`id|sample|group|reads|share|length|status|note|motif|units|structure|sequence
variant0|007|1|30|0.75|4|ok|NA|NA|NA|NA|AAAA
variant2|007|1|10|0.25|4|ok|NA|NA|NA|NA|AACC
variant3|007|1|4|0.1|4|chimera|start of a rare variant and end of variant0 joined after base 2; no primers found|NA|NA|NA|GGAA
variant1|b|0|20|0.667|3|weak|few reads; one strand; only one primer found|NA|NA|NA|CCC
variant0|b|1|9|1|4|ok|reads of 3 to 8 bases|NA|NA|NA|AAAA
variant2|b|1|3|0.25|4|chimera|start of variant0 and end of variant1 joined after base 2|NA|NA|NA|AACC
`)
)

func printed(write func(*bufio.Writer)) string {
	var text strings.Builder
	out := bufio.NewWriter(&text)
	write(out)
	_ = out.Flush()
	return text.String()
}

func mainOf(t *Table) string { return printed(func(out *bufio.Writer) { t.WriteMain(out, true, 3) }) }

func countsOf(t *Table) string { return printed(func(out *bufio.Writer) { t.WriteCounts(out, true) }) }

func expect(t *testing.T, got, want string) {
	t.Helper()
	if got != want {
		t.Errorf("got\n%s\nwant\n%s", got, want)
	}
}

func TestMainTable(t *testing.T) {
	table := example()
	expect(t, mainOf(table), mainTable)
	if table.Primers = false; strings.Contains(mainOf(table), "primer") {
		t.Error("primers that were not sought are noted as missing")
	}
}

func TestChimerasAreCountedOnlyOnRequest(t *testing.T) {
	table := example()
	expect(t, printed(table.WriteFASTA), ">variant0\nAAAA\n>variant1\nCCC\n>variant2\nAACC\n")
	expect(t, countsOf(table), tabs("#OTU ID|007|b|empty\nvariant0|30|9|0\nvariant1|0|20|0\nvariant2|10|0|0\n"))
	if got, want := table.Tally(), (Tally{Groups: 2, Variants: 3, Chimeras: 1, Reads: 69, Primed: 49}); got != want {
		t.Errorf("got %+v, want %+v", got, want)
	}

	table.KeepChimeras = true
	expect(t, printed(table.WriteFASTA), ">variant0\nAAAA\n>variant1\nCCC\n>variant2\nAACC\n>variant3\nGGAA\n")
	expect(t, countsOf(table), tabs("#OTU ID|007|b|empty\nvariant0|30|9|0\nvariant1|0|20|0\nvariant2|10|3|0\nvariant3|4|0|0\n"))
	expect(t, mainOf(table), mainTable)
}

func TestHashesReplaceEveryID(t *testing.T) {
	const ofAAAA = "098890dde069e9abad63f19a0d9e1f32" // printf AAAA | md5sum
	table := example()
	table.HashIDs = true
	all := mainOf(table) + countsOf(table) + printed(table.WriteFASTA)
	if got := strings.Count(all, ofAAAA); got != strings.Count(mainTable, "variant0")+2 || strings.Contains(all, "variant1") {
		t.Errorf("the first variant's hash is there %d times:\n%s", got, all)
	}
}

func TestTableOfReads(t *testing.T) {
	reads := []Read{
		{"x", 0, variant.Assignment{Variant: 0, Reverse: true, Reason: variant.Stutter}},
		{"y", 1, variant.Assignment{Variant: 0, Reason: variant.Match}},
		{"z", variant.None, variant.Assignment{Variant: variant.None, Reverse: true, Reason: variant.Rare}},
	}
	got := printed(func(out *bufio.Writer) { example().WriteReads(out, true, reads) })
	expect(t, got, tabs("id|cluster|medoid|strand|sample|reason\nx|0|y|-|007|stutter\ny|0|y|+|b|match\nz|-1|z|+|NA|rare\n"))
}

func TestEqualVariantsOfTwoRegionsHaveOneHashedRow(t *testing.T) {
	table := &Table{Samples: []string{"s"}, HashIDs: true}
	for group := range 2 {
		table.Variants = append(table.Variants, variant.Variant{Seq: []byte("ACGT"), Group: group, Calls: []variant.Call{{Reads: 4}}})
	}
	expect(t, printed(func(out *bufio.Writer) { table.WriteCounts(out, false) }), hashID([]byte("ACGT"))+"\t8\n")
}
