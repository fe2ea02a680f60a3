package regions

import (
	"math/rand/v2"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/biogo/hts/sam"
)

func readText(t *testing.T, text string) (*Set, error) {
	t.Helper()
	name := filepath.Join(t.TempDir(), "r.bed")
	if err := os.WriteFile(name, []byte(text), 0o600); err != nil {
		t.Fatal(err)
	}
	return Read(name, nil)
}

func TestBEDAsPeopleSaveIt(t *testing.T) {
	const clean = "chr2\t100000\t100010\tHTT\nchr1\t5\t9\t.\nchr2\t7\t7\t5.8\n"
	want := []Region{{"chr2", 7, 7, "chr2:7-7"}, {"chr2", 100000, 100010, "HTT"}, {"chr1", 5, 9, "chr1:5-9"}}
	for _, text := range []string{
		clean, clean + clean, strings.ReplaceAll(clean, "\t", "  "), strings.ReplaceAll(clean, "\t", " \t "),
		strings.ReplaceAll(clean, "\n", "\t0\t+\r\n"), strings.ReplaceAll(clean, "\t", ","), strings.Replace(clean, "100000", "1e+05", 1),
		"browser position chr1:1-2\ntrack name=\"a, b, c\" x=1\n# note\n\n\"chrom\"\t\"start\"\t\"end\"\n" + clean, "V1 V2 V3 V4\n" + clean,
		strings.Replace(clean, "\tHTT", " HTT", 1), strings.Replace(clean, "\t.", "\tx;size=5", 1),
	} {
		if s, err := readText(t, text); err != nil || !slices.Equal(s.All, want) || s.On("chr1") != (Span{2, 3}) {
			t.Errorf("%q gives %v (%v)", text, s, err)
		}
	}
}

func TestNames(t *testing.T) {
	s, err := readText(t, "1\t1\t2\tx\n1\t3\t4\tx\n1\t5\t6\tmy locus\n1 7 8 ID=a;MOTIFS=CAG,CCG;STRUC=(CAG)n\n")
	if err != nil {
		t.Fatal(err)
	}
	for i, want := range []string{"1:1-2", "1:3-4", "my locus", "ID=a;MOTIFS=CAG,CCG;STRUC=(CAG)n"} {
		if s.All[i].Name != want {
			t.Errorf("got %q, want %q", s.All[i].Name, want)
		}
	}
}

func TestBadBED(t *testing.T) {
	for text, want := range map[string]string{
		"": "no region", "chrom start end\n": "no region", "chr1\t9\t5\n": "line 1: the region ends at 5, before it starts at 9",
		"chr1\t-1\t5\n": `"-1" is not a whole`, "chr1\t1,000\t2,000\n": "not a whole", "chr1:5-9\n": "not a chromosome, a start and an end",
		"chr1 1 2\nchr1 a b\n": "line 2", "chr1\t1O0\t200\n": "not a whole", ">r\nACGT\n": "not a chromosome",
	} {
		if _, err := readText(t, text); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("%q: got %v, want %s", text, err, want)
		}
	}
}

// cutByBase is Cut by its definition, with a place on the reference for each base.
func cutByBase(a Alignment, r Region, flank int) (taken []int, covers bool) {
	covered, ref, read := map[int]bool{}, a.Pos, 0
	var exons [][]int
	for _, op := range a.Cigar {
		for range op.Len() {
			switch op.Type() {
			case sam.CigarMatch:
				if r.Start-flank <= ref && ref < r.End+flank {
					taken = append(taken, read)
				}
			case sam.CigarInsertion:
				if r.Start-max(flank-1, 0) <= ref && ref <= r.End+max(flank-1, 0) {
					taken = append(taken, read)
				}
			}
			consumes := op.Type().Consumes()
			covered[ref] = covered[ref] || consumes.Reference > 0 && op.Type() != sam.CigarSkipped
			ref, read = ref+consumes.Reference, read+consumes.Query
		}
		if op.Type() == sam.CigarSkipped && ref <= r.Start {
			taken = nil
		} else if op.Type() == sam.CigarSkipped {
			exons = append(exons, taken)
		}
	}
	covers = true
	for pos := max(r.Start-Anchor, 0); pos < r.End+Anchor; pos++ {
		covers = covers && covered[pos]
	}
	return append(exons, taken)[0], covers
}

func TestCutAgainstTheDefinition(t *testing.T) {
	rng, cuts := rand.New(rand.NewPCG(1, 2)), 0
	kinds := []sam.CigarOpType{sam.CigarInsertion, sam.CigarDeletion, sam.CigarInsertion, sam.CigarDeletion, sam.CigarSkipped}
	for range 20_000 {
		a := Alignment{Pos: rng.IntN(20), Cigar: sam.Cigar{sam.NewCigarOp(sam.CigarSoftClipped, rng.IntN(3))}}
		for range 6 {
			a.Cigar = append(a.Cigar, sam.NewCigarOp(sam.CigarMatch, 1+rng.IntN(25)), sam.NewCigarOp(kinds[rng.IntN(5)], 1+rng.IntN(5)))
		}
		a.Cigar[len(a.Cigar)-1] = sam.NewCigarOp(sam.CigarSoftClipped, 2)
		r, flank := Region{Start: rng.IntN(60)}, rng.IntN(3)*8
		r.End = r.Start + rng.IntN(12)
		want, wantCovers := cutByBase(a, r, flank)
		from, to, covers := a.Cut(&r, flank)
		if covers != wantCovers || covers && (to-from != len(want) || to > from && from != want[0]) {
			t.Fatalf("%v over %v with %d: got %d to %d (%v), want %v (%v)", a, r, flank, from, to, covers, want, wantCovers)
		}
		if covers {
			cuts++
		}
	}
	if cuts < 2000 {
		t.Errorf("only %d cover", cuts)
	}
}

func TestNoAnchorIsNeededBeyondTheChromosome(t *testing.T) {
	a := Alignment{Cigar: sam.Cigar{sam.NewCigarOp(sam.CigarMatch, 100)}, ChromLength: 100}
	if from, to, covers := a.Cut(&Region{Start: 3, End: 98}, 50); from != 0 || to != 100 || !covers {
		t.Errorf("got %d to %d (%v)", from, to, covers)
	}
}

func FuzzRead(f *testing.F) {
	f.Add("track\nchr1\t5\t9\tx\n")
	f.Fuzz(func(t *testing.T, text string) {
		if s, err := readText(t, text); err == nil && slices.ContainsFunc(s.All, func(r Region) bool { return r.End < r.Start || r.Name == "" }) {
			t.Errorf("got %v", s.All)
		}
	})
}
