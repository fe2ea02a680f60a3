package seqcheck

import (
	"math/rand/v2"
	"slices"
	"strconv"
	"strings"
	"testing"

	"wad/internal/testkit"
)

func warnings(seqs []string, bothStrands bool) string {
	ids, data := make([]string, len(seqs)), make([][]byte, len(seqs))
	for i, seq := range seqs {
		ids[i], data[i] = strconv.Itoa(i), []byte(strings.ToUpper(seq))
	}
	return strings.Join(Warnings(Sample(ids, data), bothStrands), "\n")
}

func reverseComplement(seq string) string {
	bases := []byte(strings.NewReplacer("A", "T", "C", "G", "G", "C", "T", "A").Replace(seq))
	slices.Reverse(bases)
	return string(bases)
}

func TestSimulatedReads(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 2))
	mutate := func(seq string, rate float64) string {
		bases := []byte(seq)
		for i := range bases {
			if random.Float64() < rate {
				bases[i] = "ACGT"[random.IntN(4)]
			}
		}
		return string(bases)
	}
	dna := func(length int) string { return mutate(strings.Repeat("A", length), 1) }
	// reads has every second read of a locus changed by alter.
	reads := func(loci, depth, length int, errors float64, alter func(string) string) (seqs []string) {
		for range loci {
			locus := dna(length)
			for range depth / 2 {
				seqs = append(seqs, mutate(locus, errors), alter(mutate(locus, errors)))
			}
		}
		random.Shuffle(len(seqs), func(i, j int) { seqs[i], seqs[j] = seqs[j], seqs[i] })
		return seqs
	}
	same := func(seq string) string { return seq }
	rna := func(seq string) string { return strings.ReplaceAll(seq, "T", "U") }
	padded := func(seq string) string { return seq + strings.Repeat("N", 20) }
	arm, left, right := dna(100), dna(60), dna(60)
	for _, c := range []struct {
		name        string
		seqs        []string
		bothStrands bool
		want        string
	}{
		{name: "no records"},
		{name: "empty records", seqs: []string{"", ""}},
		{name: "one strand", seqs: reads(20, 20, 500, 0.05, same)},
		{name: "both strands", seqs: reads(3, 100, 1500, 0.12, reverseComplement), want: "both strands"},
		{name: "both strands of long reads", seqs: reads(1, 2, 9000, 0.01, reverseComplement), want: "both strands"},
		{name: "both strands of many loci", seqs: reads(2000, 10, 100, 0.01, reverseComplement), want: "both strands"},
		{name: "both strands, allowed for", seqs: reads(3, 10, 200, 0, reverseComplement), bothStrands: true},
		{name: "unrelated", seqs: reads(1, 300, 2000, 1, same)},
		{name: "a hairpin", seqs: slices.Repeat([]string{arm + "AAA" + reverseComplement(arm)}, 9)},
		{name: "motifs of opposite strands", seqs: slices.Repeat([]string{left + strings.Repeat("TCTA", 30), right + strings.Repeat("TAGA", 30)}, 9)},
		{name: "T and U", seqs: reads(2, 4, 100, 0, rna), want: "T and U"},
		{name: "T and U, allowed for", seqs: reads(2, 4, 100, 0, rna), bothStrands: true},
		{name: "RNA alone", seqs: []string{rna(left), rna(right), "ACGGCA"}},
		{name: "padding", seqs: reads(2, 4, 100, 0, padded), want: "run of 20 N"},
		{name: "a small gap in a genome", seqs: reads(1, 2, 16000, 0, padded)},
		{name: "proteins", seqs: []string{"MKVLEDSIFPQRNNNNNNNNNNNNT", "MKVLEDSIFPQRU"}},
	} {
		if got := warnings(c.seqs, c.bothStrands); !strings.Contains(got, c.want) || c.want == "" && got != "" || strings.Contains(got, "\n") {
			t.Errorf("%s: the warnings are %q, want %q", c.name, got, c.want)
		}
	}
}

func TestRealReads(t *testing.T) {
	for name, both := range map[string]bool{
		"strseq": false, "str_reads": false, "repeat_alleles": false, "amplicon_otus": false, "ont_rna": false, "mito": false, "proteins": false,
		"ont_tr_loci": true, "ont_tb": true, "ont_polio": true, "ont_16s_mock": true, "ont_single": true, "hifi_16s_mock": true, "hifi_str_loci": true,
	} {
		var seqs []string
		for _, row := range testkit.Table(t, testkit.Shared(t, "data/"+name+".tsv")) {
			seqs = append(seqs, row["sequence"])
		}
		if got := warnings(seqs, false); strings.Contains(got, "--both-strands") != both || !both && got != "" {
			t.Errorf("%s: the warnings are %q", name, got)
		}
	}
}
