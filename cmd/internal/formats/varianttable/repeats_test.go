package varianttable

import (
	"bytes"
	"math/rand/v2"
	"strings"
	"testing"

	"wad/cmd/internal/formats/brackets"
	"wad/internal/simulate"
	"wad/lib/variant"
)

func described(t *testing.T, groups ...[]string) *Table {
	t.Helper()
	table := &Table{Samples: []string{"a"}}
	for g, seqs := range groups {
		for _, seq := range seqs {
			table.Variants = append(table.Variants, variant.Variant{Seq: []byte(seq), Group: g, Calls: []variant.Call{{Reads: 5, Share: 1}}})
		}
	}
	if err := table.Describe(t.Context(), 2); err != nil {
		t.Fatal(err)
	}
	return table
}

func TestEachGroupHasItsOwnMotif(t *testing.T) {
	table := described(t, []string{strings.Repeat("CAG", 9), "TTGACCATGCTT"}, []string{"ACGTTGCATGAC"}, []string{strings.Repeat("AC", 8)})
	var got []string
	for row := range strings.Lines(mainOf(table)) {
		got = append(got, strings.Join(strings.Split(row, "\t")[8:11], " "))
	}
	expect(t, strings.Join(got, "|"), "motif units structure|CAG 9 [CAG]9|NA NA NA|NA NA NA|AC 8 [AC]8")
}

// patchwork returns runs of some motifs and other bases in any order, with changes.
func patchwork(rng *rand.Rand, motifs []string) string {
	var seq []byte
	for range 1 + rng.IntN(8) {
		seq = append(seq, simulate.RandomDNA(rng, rng.IntN(3)*rng.IntN(20))+strings.Repeat(motifs[rng.IntN(len(motifs))], rng.IntN(20))...)
	}
	for range rng.IntN(1 + len(seq)/10) {
		at := rng.IntN(len(seq))
		seq = append(append(seq[:at:at], []string{"", "A", "N", "GT", "Y"}[rng.IntN(5)]...), seq[at+1:]...)
	}
	return string(seq)
}

func TestAStructureExpandsToItsPartOfTheSequence(t *testing.T) {
	rng := rand.New(rand.NewPCG(1, 2))
	groups := make([][]string, 600)
	for g := range groups {
		motifs := []string{simulate.RandomDNA(rng, 1+rng.IntN(6)), simulate.RandomDNA(rng, 1+rng.IntN(12)), simulate.RandomDNA(rng, 1+rng.IntN(120))}
		groups[g] = []string{patchwork(rng, motifs[:1+g%3]), patchwork(rng, motifs[g%3:])}
	}
	table, checked := described(t, groups...), 0
	for i, v := range table.Variants {
		_, _, structure := table.repeatCells(i)
		if structure == notAvailable {
			continue
		}
		s := table.Structures[i]
		if checked++; s.Len() == 0 || !bytes.Equal(brackets.Parse([]byte(structure)).Expand(), v.Seq[s.Start:s.Start+s.Len()]) {
			t.Fatalf("%s is not %s from base %d", structure, v.Seq, s.Start)
		}
		if structure[0] != '[' || structure[len(structure)-1] > '9' {
			t.Fatalf("%s does not start and end with a repeat", structure)
		}
	}
	if checked < len(groups) {
		t.Errorf("only %d sequences have a structure", checked)
	}
}
