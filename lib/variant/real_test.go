package variant_test

import (
	"compress/gzip"
	"io"
	"os"
	"slices"
	"strings"
	"testing"

	"wad/internal/testkit"
	"wad/lib/variant"
	"wad/lib/variant/internal/testreads"
)

// addFASTQ adds a file of data/variants. A read's sample is the one that its id names, or else the file.
func (r *run) addFASTQ(t *testing.T, name string, samples map[string]int) {
	t.Helper()
	file, err := os.Open(testkit.Shared(t, "data/variants/"+name+".fastq.gz"))
	if err != nil {
		t.Fatal(err)
	}
	defer func() { _ = file.Close() }()
	unzipped, err := gzip.NewReader(file)
	if err != nil {
		t.Fatal(err)
	}
	text, err := io.ReadAll(unzipped)
	if err != nil {
		t.Fatal(err)
	}
	for lines := range slices.Chunk(strings.Split(strings.TrimSpace(string(text)), "\n"), 4) {
		_, sample, _ := strings.Cut(lines[0], ";sample=")
		if _, met := samples[name+sample]; !met {
			samples[name+sample] = len(samples)
		}
		r.add(samples[name+sample], lines[1:2])
		r.quals[len(r.quals)-1] = lines[3]
	}
}

// score counts the true sequences with four reads that are spelt, and the variants that are none of
// the true ones though most of their reads are known to be.
func score(t *testing.T, name string, result *variant.Result, counts func(variant.Call) bool) (exact, wrong int) {
	t.Helper()
	text, err := os.ReadFile(testkit.Shared(t, "data/variants/"+name+".truth.fasta"))
	if err != nil {
		t.Fatal(err)
	}
	truth, reads, labels := map[string]string{}, map[string]int{}, make([]map[string]int, len(result.Variants))
	for _, record := range strings.Split(string(text), ">")[1:] {
		fields := strings.Fields(record)
		truth[fields[0]] = strings.Join(fields[1:], "")
	}
	for i, row := range testkit.Table(t, testkit.Shared(t, "data/variants/"+name+".labels.tsv")) {
		reads[row["label"]]++
		if v := result.Records[i].Variant; v != variant.None {
			if labels[v] == nil {
				labels[v] = map[string]int{}
			}
			labels[v][row["label"]]++
		}
	}
	spelt, repeats := map[string]bool{}, strings.Contains(name, "tr_")
	for i, v := range result.Variants {
		if !slices.ContainsFunc(v.Calls, counts) {
			continue
		}
		right, known, unknown := false, 0, 0
		for label, seq := range truth {
			if sameButForEnds(string(v.Seq), seq, repeats) {
				if right = true; reads[label] >= 4 {
					spelt[label] = true
				}
			}
		}
		for label, n := range labels[i] {
			if truth[label] != "" || label == "chimera" {
				known = max(known, n)
			} else {
				unknown = max(unknown, n)
			}
		}
		if !right && known > unknown {
			wrong++
		}
	}
	return len(spelt), wrong
}

func sameButForEnds(found, truth string, repeats bool) bool {
	short, long, ends := found, truth, 25
	if len(short) > len(long) {
		short, long = long, short
	}
	if repeats {
		ends = 5
	}
	return 5*len(short) >= 4*len(truth) && (!repeats || len(long)-len(short) <= 2) && spells([]byte(long), short, min(ends, len(short)/8))
}

func TestRealSets(t *testing.T) {
	if testing.Short() {
		t.Skip("it takes seconds")
	}
	t.Parallel()
	var all, ok [2]int
	for name, least := range map[string][2]int{ // the exact and false variants of a trial of the method
		"hifi_tr_hg002": {82, 2}, "hifi_vntr_hg002": {49, 1}, "hifi_tr_trio": {34, 9}, "ont_r9_tr_assembly": {12, 16}, "illumina_str_2800m": {49, 0},
		"illumina_16s_mock": {21, 0}, "hifi_16s_atcc": {21, 4}, "ont_r10_pf_mix": {22, 2}, "ont_r10_pf_single": {6, 0},
	} {
		r := new(run)
		r.addFASTQ(t, name, map[string]int{})
		result := r.find(t, variant.Options{})
		exact, wrong := score(t, name, result, func(c variant.Call) bool { return c.Chimera == nil })
		t.Logf("%s: %d exact and %d false", name, exact, wrong)
		if all = [2]int{all[0] + exact, all[1] + wrong}; exact < least[0] || wrong > least[1] {
			t.Errorf("%s: %d exact and %d false, against %v", name, exact, wrong, least)
		}
		exact, wrong = score(t, name, result, func(c variant.Call) bool { return c.Chimera == nil && c.Doubt == "" })
		ok = [2]int{ok[0] + exact, ok[1] + wrong}
	}
	if t.Logf("exact and false: %v, and of those not in doubt %v", all, ok); all[0] < 305 || all[1] > 22 || ok[0] < 280 || ok[1] > 8 {
		t.Fail()
	}
}

func TestRealFMR1(t *testing.T) {
	t.Parallel()
	r, samples := new(run), map[string]int{}
	for _, barcode := range []string{"15", "16", "17", "18", "19"} {
		r.addFASTQ(t, "fmr1/bc10"+barcode, samples)
	}
	got := make([][]int, len(samples)) // the runs of CGG in each sample's alleles, each allele followed by 0
	for _, v := range r.find(t, variant.Options{}).Variants {
		seq := string(v.Seq)
		if strings.Count(seq, "G") < strings.Count(seq, "C") {
			seq = testreads.Turn(seq)
		}
		for _, c := range v.Calls {
			if units := len(seq) / 3; units >= 310 && units <= 370 {
				got[c.Sample] = append(got[c.Sample], 340, 0)
				continue
			}
			for part := range strings.SplitSeq(seq, "AGG") {
				got[c.Sample] = append(got[c.Sample], len(part)/3)
			}
			got[c.Sample] = append(got[c.Sample], 0)
		}
	}
	want := [][]int{{10, 9, 9, 0, 10, 19, 0}, {10, 9, 9, 0}, {10, 9, 9, 0}, {10, 9, 0}, {9, 9, 9, 0, 340, 0}}
	if !slices.EqualFunc(got, want, slices.Equal) {
		t.Errorf("got %v, want %v", got, want)
	}
	for i := range r.records {
		r.records[i].Sample = 0
	}
	// As one sample, the alleles are of several lengths and have no flanks to be compared between.
	if pooled := r.find(t, variant.Options{}).Variants; len(pooled) < 4 || pooled[1].Calls[0].Reads < 200 {
		t.Errorf("pooled:\n%s", describe(pooled))
	}
}

// Ties in a homopolymer fall otherwise on the other strand, so the strand that is resolved must not be the medoid's.
func TestRealReadsTurnedOverAreSpeltAlike(t *testing.T) {
	if testing.Short() {
		t.Skip("it takes seconds")
	}
	t.Parallel()
	r := new(run)
	r.addFASTQ(t, "hifi_tr_hg002", map[string]int{})
	spellings := func() (seqs []string) {
		for _, v := range r.find(t, variant.Options{}).Variants {
			seqs = append(seqs, string(v.Seq))
		}
		return slices.Sorted(slices.Values(seqs))
	}
	before := spellings()
	for i, seq := range r.seqs {
		qual := []byte(r.quals[i])
		slices.Reverse(qual)
		r.seqs[i], r.quals[i] = testreads.Turn(seq), string(qual)
	}
	if !slices.Equal(before, spellings()) {
		t.Error("the variants differ")
	}
}
