package edit

import (
	"bytes"
	"encoding/json"
	"math/rand/v2"
	"os/exec"
	"slices"
	"strconv"
	"testing"

	"wad/internal/testkit"
)

// distances are Levenshtein, Damerau and LCS.
type distances [3]int

func (p *Pattern) all(t []int32) distances {
	return distances{p.Levenshtein(t), p.Damerau(t), p.LCS(t)}
}

// byTable fills the three textbook tables in full.
func byTable(s, t []int32) distances {
	d := make([][]distances, len(s)+1)
	lastRow := map[int32]int{}
	for i := range d {
		d[i] = make([]distances, len(t)+1)
		lastColumn := 0
		for j := range d[i] {
			if i == 0 || j == 0 {
				d[i][j] = distances{i + j, i + j, 0}
				continue
			}
			above, left, corner := d[i-1][j], d[i][j-1], d[i-1][j-1]
			k, l, cost := lastRow[t[j-1]], lastColumn, 1
			if s[i-1] == t[j-1] {
				cost, lastColumn = 0, j
			}
			d[i][j] = distances{
				min(above[0]+1, left[0]+1, corner[0]+cost),
				min(above[1]+1, left[1]+1, corner[1]+cost),
				max(above[2], left[2], corner[2]+1-cost),
			}
			if k > 0 && l > 0 {
				d[i][j][1] = min(d[i][j][1], d[k-1][l-1][1]+(i-k-1)+1+(j-l-1))
			}
		}
		if i > 0 {
			lastRow[s[i-1]] = i
		}
	}
	last := d[len(s)][len(t)]
	last[2] = max(len(s), len(t)) - last[2]
	return last
}

var alphabets = [][]int32{
	{0, 1}, []int32("ACGT"), []int32("ACDEFGHIKLMNPQRSTVWY"), []int32("aé語😀\U0010FFFF"), codeRange(0x4E00, 3000),
}

func codeRange(first int32, n int) []int32 {
	codes := make([]int32, n)
	for i := range codes {
		codes[i] = first + int32(i)
	}
	return codes
}

// randomPair returns a random string and either another or a copy with many swaps, some of them
// across an insertion or a deletion.
func randomPair(rng *rand.Rand, maxLength int) (s, t []int32) {
	alphabet := alphabets[rng.IntN(len(alphabets))]
	random := func(n int) []int32 {
		s := make([]int32, n)
		for i := range s {
			s[i] = alphabet[rng.IntN(len(alphabet))]
		}
		return s
	}
	s = random(rng.IntN(maxLength))
	if rng.IntN(3) == 0 {
		return s, random(rng.IntN(maxLength))
	}
	t = slices.Clone(s)
	for range rng.IntN(len(s)/4 + 1) {
		i, gap := rng.IntN(len(t)), rng.IntN(3)*rng.IntN(3)
		if j := i + 1 + gap; j < len(t) {
			t[i], t[j] = t[j], t[i]
			t = slices.Replace(t, i+1, j, random(rng.IntN(3)*rng.IntN(3))...)
		}
	}
	return s, t
}

func TestAllShortStrings(t *testing.T) {
	all := [][]int32{nil}
	for i := 0; len(all[i]) < 5; i++ {
		for symbol := range int32(3) {
			all = append(all, append(slices.Clone(all[i]), symbol))
		}
	}
	var p Pattern
	for _, a := range all {
		p.Set(a)
		for _, b := range all {
			if got, want := p.all(b), byTable(a, b); got != want {
				t.Fatalf("%v, %v: got %v, want %v", a, b, got, want)
			}
		}
	}
}

func TestRandomStrings(t *testing.T) {
	rng := rand.New(rand.NewPCG(1, 2))
	var p Pattern
	for range 150 {
		a, b := randomPair(rng, 3*stripRows)
		p.Set(a)
		if got, want := p.all(b), byTable(a, b); got != want {
			t.Fatalf("%q, %q: got %v, want %v", string(a), string(b), got, want)
		}
	}
}

func TestLanesAgreeWithOneTextAtATime(t *testing.T) {
	rng := rand.New(rand.NewPCG(5, 6))
	var p Pattern
	for range 1000 {
		var texts [Lanes][]int32
		for i := range texts {
			var s []int32
			s, texts[i] = randomPair(rng, 1<<rng.IntN(11))
			if i == 0 || rng.IntN(2) == 0 {
				p.Set(s)
			}
		}
		levenshteins, lcss := p.Levenshteins(&texts), p.LCSs(&texts)
		for i, text := range texts {
			if levenshteins[i] != p.Levenshtein(text) || lcss[i] != p.LCS(text) {
				t.Fatalf("lane %d: got %d and %d, want %d and %d", i, levenshteins[i], lcss[i], p.Levenshtein(text), p.LCS(text))
			}
		}
	}
}

func TestSwapsAcrossEveryBoundary(t *testing.T) {
	var p Pattern
	for _, gap := range []int{0, 1, 2, 70, stripRows + 70} {
		for before := range stripRows + 2 {
			long := codeRange(0, before+gap+4)
			short := slices.Concat(long[:before], []int32{long[before+gap+1], long[before]}, long[before+gap+2:])
			for _, pair := range [][2][]int32{{long, short}, {short, long}} {
				p.Set(pair[0])
				if got := p.Damerau(pair[1]); got != gap+1 {
					t.Fatalf("swap at %d over %d symbols: got %d, want %d", before, gap, got, gap+1)
				}
			}
		}
	}
}

func TestGoldenValues(t *testing.T) {
	var p Pattern
	for _, row := range testkit.Table(t, testkit.Shared(t, "golden/baselines.tsv")) {
		p.Set([]int32(row["seq1"]))
		got := p.all([]int32(row["seq2"]))
		for i, name := range []string{"levenshtein", "damerau", "lcs"} {
			if strconv.Itoa(got[i]) != row[name] {
				t.Errorf("%s(%q, %q) = %d, want %s", name, row["seq1"], row["seq2"], got[i], row[name])
			}
		}
	}
}

func TestAgainstRapidFuzz(t *testing.T) {
	testkit.RequirePeer(t, "python:rapidfuzz")
	rng := rand.New(rand.NewPCG(3, 4))
	pairs := make([][2][]int32, 40)
	for i := range pairs {
		pairs[i][0], pairs[i][1] = randomPair(rng, 5000)
	}
	input, err := json.Marshal(pairs)
	if err != nil {
		t.Fatal(err)
	}
	peer := exec.Command("python3", "-c", `
import json, sys
from rapidfuzz.distance import DamerauLevenshtein, LCSseq, Levenshtein
pairs = [["".join(map(chr, s)) for s in pair] for pair in json.load(sys.stdin)]
print([[m.distance(*pair) for m in (Levenshtein, DamerauLevenshtein, LCSseq)] for pair in pairs])`)
	peer.Stdin = bytes.NewReader(input)
	output, err := peer.Output()
	if err != nil {
		t.Fatal(err)
	}
	var want []distances
	if err := json.Unmarshal(output, &want); err != nil {
		t.Fatal(err)
	}
	var p Pattern
	for i, pair := range pairs {
		p.Set(pair[0])
		if got := p.all(pair[1]); got != want[i] {
			t.Errorf("pair %d: got %v, want %v", i, got, want[i])
		}
	}
}

func TestMasksGrowLinearlyWithTheAlphabet(t *testing.T) {
	var p Pattern
	s := codeRange(0, 200_000)
	p.Set(s)
	if len(p.masks) > 2*len(s) {
		t.Errorf("%d masks for %d symbols", len(p.masks), len(s))
	}
	if got, want := p.all(s[1000:1100]), len(s)-100; got != (distances{want, want, want}) {
		t.Errorf("got %v, want %d for each", got, want)
	}
}

func TestNoAllocationOnceWarm(t *testing.T) {
	var p Pattern
	a, b := codeRange(0, 700), codeRange(300, 900)
	if n := testing.AllocsPerRun(10, func() { p.Set(a); p.all(b) }); n != 0 {
		t.Errorf("%v allocations a pair", n)
	}
}
