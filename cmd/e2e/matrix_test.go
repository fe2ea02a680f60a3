package e2e_test

import (
	"cmp"
	"encoding/binary"
	"fmt"
	"math"
	"math/rand/v2"
	"os"
	"path/filepath"
	"slices"
	"strconv"
	"strings"
	"testing"
)

// tiedRecords returns FASTA records r0, r1, … with many ties, duplicates and empty strings.
func tiedRecords(seed uint64, n int) (fasta string, seqs []string) {
	random := rand.New(rand.NewPCG(seed, 0))
	var text strings.Builder
	for i := range n {
		seq := ""
		if i > 0 && random.IntN(2) == 0 {
			seq = seqs[random.IntN(i)]
		}
		for range random.IntN(4) {
			seq += strings.Repeat([]string{"A", "C", "GT", "CAG"}[random.IntN(4)], random.IntN(4))
		}
		seqs = append(seqs, seq)
		fmt.Fprintf(&text, ">r%d\n%s\n", i, seq)
	}
	return text.String(), seqs
}

func tempFile(t *testing.T, name, text string) string {
	t.Helper()
	path := filepath.Join(t.TempDir(), name)
	if err := os.WriteFile(path, []byte(text), 0o666); err != nil {
		t.Fatal(err)
	}
	return path
}

// cellsOf returns the numbers of a square or a rectangle, as printed.
func cellsOf(text string) (cells [][]string) {
	for _, line := range strings.Split(strings.TrimSuffix(text, "\n"), "\n")[1:] {
		cells = append(cells, strings.Split(line, "\t")[1:])
	}
	return cells
}

func numberOf(t *testing.T, cell string) float64 {
	t.Helper()
	x, err := strconv.ParseFloat(cell, 64)
	if err != nil {
		t.Fatal(err)
	}
	return x
}

// listing is a set of wad-matrix's flags for lists.
type listing struct {
	maxDist       string
	nearest       int
	dedup, ref    bool
	shard, shards int
}

func (l listing) flags() (flags []string) {
	if l.maxDist != "" {
		flags = append(flags, "--max-dist", l.maxDist)
	}
	if l.nearest > 0 {
		flags = append(flags, "--nearest", strconv.Itoa(l.nearest))
	}
	if l.dedup {
		flags = append(flags, "--dedup")
	}
	if l.shards > 0 {
		flags = append(flags, "--shard", fmt.Sprintf("%d/%d", l.shard, l.shards))
	}
	return append(flags, "--format", "pairs", "--no-header")
}

// impliedBy returns the list that follows from a dense matrix, given as printed and exactly.
func (l listing) impliedBy(t *testing.T, printed, exact [][]string, seqs []string) string {
	var list strings.Builder
	for i := range printed {
		if l.shards > 0 && i%l.shards != l.shard-1 {
			continue
		}
		var chosen []int
		for j, cell := range printed[i] {
			other := l.ref || j > i || l.nearest > 0 && j != i
			near := l.maxDist == "" || numberOf(t, cell) <= numberOf(t, l.maxDist)
			if other && near && (!l.dedup || slices.Index(seqs, seqs[j]) == j) {
				chosen = append(chosen, j)
			}
		}
		if l.nearest > 0 {
			slices.SortStableFunc(chosen, func(a, b int) int {
				return cmp.Compare(numberOf(t, exact[i][a]), numberOf(t, exact[i][b]))
			})
			chosen = chosen[:min(l.nearest, len(chosen))]
		}
		if first := slices.Index(seqs, seqs[i]); l.dedup && first != i {
			chosen = []int{first}
		}
		if !l.ref {
			chosen = append([]int{i}, chosen...)
		} else if len(chosen) == 0 {
			fmt.Fprintf(&list, "r%d\tNA\tNA\n", i)
		}
		for _, j := range chosen {
			fmt.Fprintf(&list, "r%d\tr%d\t%s\n", i, j, printed[i][j])
		}
	}
	return list.String()
}

var everyDistance = []string{
	"--rho 0.6", "--rho 1 --max-n 5", "--weights 0,1,2", "--counts sqrt", "--both-strands", "--periodic all",
	"-m kmer-angle -k 2", "-m kmer-js -k 3", "-m levenshtein", "-m damerau --both-strands", "-m lcs",
}

func TestListsFollowFromTheDenseMatrix(t *testing.T) {
	for seed, distance := range everyDistance {
		t.Run(distance, func(t *testing.T) {
			t.Parallel()
			fasta, seqs := tiedRecords(uint64(seed), 70)
			refFasta, _ := tiedRecords(uint64(seed)+100, 25)
			for _, ref := range [][]string{nil, {"--ref", tempFile(t, "ref.fa", refFasta)}} {
				matrix := func(flags ...string) string {
					return succeed(t, fasta, "wad-matrix", slices.Concat(strings.Fields(distance), ref, flags)...)
				}
				// With three digits, many pairs lie on either side of a threshold that they print as.
				printed, exact := cellsOf(matrix("--digits", "3")), cellsOf(matrix("--digits", "17"))
				sorted := slices.Concat(printed...)
				slices.SortFunc(sorted, func(a, b string) int { return cmp.Compare(numberOf(t, a), numberOf(t, b)) })
				bound := sorted[len(sorted)/4]
				for _, l := range []listing{
					{},
					{maxDist: "0"},
					{maxDist: bound},
					{nearest: 3},
					{nearest: 100, maxDist: bound},
					{maxDist: bound, shard: 2, shards: 3},
					{maxDist: bound, dedup: true},
					{nearest: 2, dedup: true, shard: 3, shards: 3},
				} {
					l.ref = ref != nil
					l.dedup = l.dedup && !l.ref && !strings.Contains(distance, "periodic")
					if got, want := matrix(append(l.flags(), "--digits", "3")...), l.impliedBy(t, printed, exact, seqs); got != want {
						t.Errorf("%+v:\n%s\nwant:\n%s", l, got, want)
					}
				}
			}
		})
	}
}

func TestToolsAgreeOnEachDistance(t *testing.T) {
	fasta, seqs := tiedRecords(1, 20)
	var pairs strings.Builder
	for _, s := range seqs {
		for _, u := range seqs {
			fmt.Fprintf(&pairs, ">s\n%s\n>u\n%s\n", s, u)
		}
	}
	for _, distance := range append(slices.Clone(everyDistance), "--periodic ref") {
		flags := strings.Fields(distance + " --digits 17")
		want := slices.Concat(cellsOf(succeed(t, fasta, "wad-matrix", append(flags, "--ref", tempFile(t, "ref.fa", fasta))...))...)
		rows := cellsOf(succeed(t, pairs.String(), "wad-pair", flags...))
		if len(rows) != len(want) {
			t.Fatalf("%s: %d pairs and %d cells", distance, len(rows), len(want))
		}
		tolerance := 1e-12
		if strings.Contains(distance, "sqrt") {
			tolerance = 1e-6
		}
		for i, row := range rows {
			if a, b := numberOf(t, row[1]), numberOf(t, want[i]); math.Abs(a-b) > tolerance*max(a, 1) {
				t.Fatalf("%s: pair %d is %v in wad-pair and %v in wad-matrix", distance, i+1, a, b)
			}
		}
	}
}

func TestShardsShareTheDigestOfTheInput(t *testing.T) {
	digest := func(fasta string, flags ...string) string {
		_, end, _ := strings.Cut(succeed(t, fasta, "wad-matrix", flags...), " records=")
		return end
	}
	const fasta = ">a\nACGT\n>b\nCC\n"
	for _, ref := range [][]string{nil, {"--ref", tempFile(t, "ref.fa", fasta)}} {
		want := digest(fasta, append(ref, "--shard", "1/2")...)
		if got := digest(">a\r\nac\r\ngt\r\n>b\r\ncc", append(ref, "--shard", "2/2")...); got != want {
			t.Errorf("another shard of the same records ends in %q, not %q", got, want)
		}
		for _, other := range []string{">a\nACGT\n>b\nCG\n", ">a\nACGT\n>c\nCC\n", ">aA\nCGT\n>b\nCC\n", ">b\nCC\n>a\nACGT\n"} {
			if digest(other, append(ref, "--shard", "1/2")...) == want {
				t.Errorf("%q has the digest of %q", other, fasta)
			}
		}
	}
}

func TestNpyStreamsManyQueriesDownAPipe(t *testing.T) {
	const queries = 9000 // more than two batches
	fasta, _ := tiedRecords(1, queries)
	ref := tempFile(t, "ref.fa", ">a\nCAGCAG\n>b\nGTA\n")
	var want []byte
	for _, cell := range slices.Concat(cellsOf(succeed(t, fasta, "wad-matrix", "--ref", ref, "--digits", "17"))...) {
		want = binary.NativeEndian.AppendUint64(want, math.Float64bits(numberOf(t, cell)))
	}
	header, data, _ := strings.Cut(succeed(t, fasta, "wad-matrix", "--ref", ref, "-f", "npy"), " \n")
	if !strings.Contains(header, "'shape': (9000, 2)") || (len(header)+2)%64 != 0 || len(data) != 16*queries || data != string(want) {
		t.Errorf("header %q, and %d bytes that should be the text's %d", header, len(data), len(want))
	}
}

func TestHugeDenseOutputIsRefused(t *testing.T) {
	lines := strings.Repeat("A\n", 50_001)
	for format, size := range map[string]string{"square": "28 GB", "phylip": "28 GB", "npy": "10 GB", "pairs": "29 GB"} {
		r := execute(t, lines, "wad-matrix", "--text", "-f", format)
		if r.code != 1 || r.stdout != "" || !strings.Contains(r.stderr, size) || !strings.Contains(r.stderr, "--max-dist") {
			t.Errorf("%s: %+v", format, r)
		}
	}
	if list := succeed(t, lines, "wad-matrix", "--text", "--dedup", "-d", "0"); !strings.Contains(list, "rows=100001 records=50001") {
		t.Error("the list is not whole")
	}
}
