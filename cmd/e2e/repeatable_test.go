package e2e_test

import (
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"wad/internal/simulate"
	"wad/internal/testkit"
)

func demoReads(t *testing.T) string {
	t.Helper()
	reads, err := os.ReadFile(filepath.Join(testkit.Root(t), "testdata", "reads.fa"))
	if err != nil {
		t.Fatal(err)
	}
	return string(reads)
}

func TestThreadsChangeNoByte(t *testing.T) {
	fasta, _ := tiedRecords(1, 500)
	many, _ := tiedRecords(2, 10_000)
	ref := tempFile(t, "ref.fa", ">a\nCAGCAG\n>b\nGTA\n")
	for _, c := range []struct{ input, command, file string }{
		{fasta, "wad-matrix", "square.tsv.gz"},
		{fasta, "wad-matrix -f pairs", "pairs.tsv.zst"},
		{fasta, "wad-matrix -f npy", "matrix.npy"},
		{fasta, "wad-matrix -n 5 --dedup", "nearest.tsv"},
		{many, "wad-matrix -n 1 --ref " + ref, "ref.tsv"},
		{many, "wad-pair --rho 0.3,1", "pair.tsv"},
		{many, "wad-thetas", "thetas.tsv"},
		{many, "wad-matrix --periodic ref --ref " + ref, "motifs.tsv"},
		{demoReads(t), "wad-group", "groups.tsv"},
		{asFASTQ(t, community(t)), "wad-variants --digits 17", "variants.tsv"},
	} {
		t.Run(c.file, func(t *testing.T) {
			t.Parallel()
			words, path := strings.Fields(c.command), filepath.Join(t.TempDir(), c.file)
			var outputs []string
			for _, threads := range []string{"1", "2", "7"} {
				succeed(t, c.input, words[0], append(words[1:], "-j", threads, "-o", path)...)
				output, err := os.ReadFile(path)
				if err != nil {
					t.Fatal(err)
				}
				outputs = append(outputs, string(output))
			}
			if len(slices.Compact(outputs)) != 1 {
				t.Error("the outputs differ")
			}
		})
	}
}

// TestSameBytesUnderEmulation compares the tools with a build for another architecture.
func TestSameBytesUnderEmulation(t *testing.T) {
	emulator, bin := os.Getenv("WAD_EMULATOR"), os.Getenv("WAD_EMULATED_BIN")
	if emulator == "" {
		t.Skip("skipped: make test-arm64 runs this")
	}
	tied, _ := tiedRecords(1, 40)
	compare := func(input, command string) string {
		words := strings.Fields(command)
		native := succeed(t, input, words[0], words[1:]...)
		words[0] = filepath.Join(bin, words[0])
		if succeed(t, input, emulator, words...) != native {
			t.Errorf("%s prints other bytes under %s", command, emulator)
		}
		return native
	}
	fasta := demoReads(t) + tied
	for _, distance := range everyDistance {
		compare(fasta, "wad-matrix -f npy "+distance)
		compare(fasta, "wad-matrix --digits 17 -n 3 "+distance)
		compare(fasta, "wad-pair --digits 17 "+distance)
		if !strings.HasPrefix(distance, "-m") {
			compare(fasta, "wad-thetas --digits 17 "+distance)
		}
	}
	compare(fasta, "wad-group --digits 17")
	compare(fasta, "wad-group --digits 17 --summary /dev/stdout -o /dev/null")
	for _, reads := range [][]simulate.Read{simulated(t, simulate.Alleles), community(t)[:500]} {
		compare(compare(asFASTQ(t, reads), "wad-variants --digits 17"), "wad-variants --digits 17 --merge")
		compare(asFASTQ(t, reads), "wad-variants --reads /dev/stdout -o /dev/null")
	}
	for _, matrix := range []string{compare(fasta, "wad-matrix"), compare(fasta, "wad-matrix -d 0.5 --dedup")} {
		compare(matrix, "wad-cluster --digits 17 --summary /dev/stdout -o /dev/null")
		compare(matrix, "wad-cluster --digits 17 --summary /dev/stdout -o /dev/null --tune paper")
		compare(matrix, "wad-cluster")
	}
}
