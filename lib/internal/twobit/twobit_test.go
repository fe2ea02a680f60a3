package twobit

// Each test holds the loops in use to the definition. `make test` runs them with each kernel.

import (
	"bytes"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"wad/internal/simulate"
	"wad/lib/internal/symbols"
)

// someDNA has, as often as not, a few bytes that are no base.
func someDNA(rng *rand.Rand, length int) []byte {
	seq := []byte(simulate.RandomDNA(rng, length))
	for range min(length, rng.IntN(2)*rng.IntN(6)) {
		seq[rng.IntN(length)] = byte(rng.Uint32())
	}
	return seq
}

func windowsOf(seq []byte) []Window {
	var s Seq
	windows := make([]Window, len(seq)+Slack)
	s.Set(seq)
	s.Windows(windows)
	clear(windows[len(seq):])
	return windows[:len(seq)]
}

func commonBases(a, b []byte) (n int) {
	for n < min(len(a), len(b), Longest) && a[n] == b[n] && strings.IndexByte("ACGT", a[n]) >= 0 {
		n++
	}
	return n
}

func TestEveryByteButFourEndsARun(t *testing.T) {
	var s Seq
	for c := range 256 {
		for _, at := range []int{0, 13, 31, 32, 44} {
			seq := bytes.Repeat([]byte("GATTC"), 9)
			seq[at] = byte(c)
			s.Set(seq)
			var ends []int
			for _, to := range s.Runs() {
				ends = append(ends, to)
			}
			if (ends[0] == at) == strings.ContainsRune("ACGT", rune(c)) || ends[len(ends)-1] != len(seq) {
				t.Fatalf("with %q at %d, the runs end at %v", byte(c), at, ends)
			}
		}
	}
}

func TestWindowsAgreeAsTheirStringsDo(t *testing.T) {
	rng := rand.New(rand.NewPCG(1, 0))
	for length := range 100 {
		a := someDNA(rng, length)
		b := append(someDNA(rng, rng.IntN(5)), a[:rng.IntN(length+1)]...)
		for i, v := range windowsOf(a) {
			for j, w := range windowsOf(b) {
				if got, want := Common(v, w), commonBases(a[i:], b[j:]); got != want || v.Len() != commonBases(a[i:], a[i:]) {
					t.Fatalf("%q and %q: got %d, want %d; the first has %d", a[i:], b[j:], got, want, v.Len())
				}
			}
		}
	}
}

func TestTally(t *testing.T) {
	rng := rand.New(rand.NewPCG(2, 0))
	for _, length := range []int{0, 1, 8, 150, 1016, 1017, 5000} {
		for _, marks := range []int{0, length / 5} {
			seq := someDNA(rng, length)
			windows, others, table := windowsOf(seq), append([]Window{0}, windowsOf(seq)...), make([]uint16, 1<<20)
			for i, w := range others[1:] {
				table[int(w)&(len(table)-1)] = uint16(i + 1)
			}
			for range marks {
				windows[rng.IntN(length)] ^= 1 << rng.IntN(lengthShift)
				for _, w := range []*Window{&windows[rng.IntN(length)], &others[1+rng.IntN(length)]} {
					*w = *w&basesMask | Marked
				}
			}
			var got, want Reach
			var marked []int32
			for i, w := range windows {
				partner := others[table[int(w)&(len(table)-1)]]
				for n := Common(w, partner); n > 0; n-- {
					want[n]++
				}
				if w.IfMarked()|partner.IfMarked() != 0 && min(w, partner) >= Marked {
					marked = append(marked, int32(i))
				}
			}
			if listed := Tally(&got, make([]int32, length+2*Slack), windows, others, table); got != want || !slices.Equal(listed, marked) {
				t.Errorf("%d windows: got %v and %v, want %v and %v", length, got, listed, want, marked)
			}
		}
	}
}

func TestTallyFoursCountsTheRootsOfProducts(t *testing.T) {
	rng := rand.New(rand.NewPCG(3, 0))
	for _, changes := range []int{0, 2} { // with none, the counts are as high as they get
		fours := make([]Fours, 300)
		var products [5]Reach
		for set := range 4 * len(fours) {
			source, f := simulate.RandomDNA(rng, Longest), &fours[set/4]
			var seqs [4][]byte
			for i, w := range [...]*[4]Window{&f.A1, &f.A2, &f.B1, &f.B2} {
				seqs[i] = []byte(source)
				for range rng.IntN(changes + 1) {
					seqs[i][rng.IntN(Longest)] = "ACGTN"[rng.IntN(5)]
				}
				w[set%4] = windowsOf(seqs[i])[0]
			}
			for n := 1; n <= Longest; n++ {
				grams := map[string][2]int{}
				for i, seq := range seqs {
					if counts := grams[string(seq[:n])]; commonBases(seq, seq) >= n {
						counts[i/2]++
						grams[string(seq[:n])] = counts
					}
				}
				for _, counts := range grams {
					products[counts[0]*counts[1]][n]++
				}
			}
		}
		var ones, roots Reach
		TallyFours(&ones, &roots, fours)
		for n := 1; n <= Longest; n++ {
			if want := products[1][n] + 2*products[4][n]; ones[n] != want || roots[n] != products[2][n] {
				t.Fatalf("level %d: got %d and %d, want %d and %d", n, ones[n], roots[n], want, products[2][n])
			}
		}
	}
}

func TestAbove(t *testing.T) {
	rng := rand.New(rand.NewPCG(4, 0))
	for length := range 40 {
		values, want := slices.Repeat([]int32{99}, length+Slack)[:length], []int32{}
		for i := range values {
			if values[i] = rng.Int32N(4) << rng.IntN(30); values[i] > int32(length%4) {
				want = append(want, int32(i))
			}
		}
		if got := Above(make([]int32, length+Slack), values, int32(length%4)); !slices.Equal(got, want) {
			t.Errorf("%v: got %v", values, got)
		}
	}
}

func TestHashesAreOfTheLesserStrand(t *testing.T) {
	rng := rand.New(rand.NewPCG(5, 0))
	number := func(kmer []byte) (value uint64) {
		for _, c := range kmer {
			value = 4*value + uint64(symbols.BaseCode[c])
		}
		return value
	}
	var s Seq
	for trial := range 300 {
		k, seq, want := 1+trial%Longest, someDNA(rng, rng.IntN(100)), []uint32{}
		for i := 0; i+k <= len(seq); i++ {
			forward, reverse := number(seq[i:i+k]), number(symbols.ReverseComplement(nil, seq[i:i+k], false))
			switch {
			case commonBases(seq[i:], seq[i:]) < k:
				want = append(want, NoKmer)
			case reverse < forward:
				want = append(want, Mix(reverse)|1)
			default:
				want = append(want, Mix(forward))
			}
		}
		if s.Set(seq); !slices.Equal(s.Hashes(nil, k), want) {
			t.Fatalf("%q at k = %d: got %x, want %x", seq, k, s.Hashes(nil, k), want)
		}
	}
}

func TestMinima(t *testing.T) {
	rng := rand.New(rand.NewPCG(6, 0))
	for trial := range 500 {
		hashes, width, want := make([]uint32, trial%50, 50+Slack), 1+rng.IntN(Slack), []uint32{NoKmer}
		for i := range hashes {
			hashes[i] = NoKmer - rng.Uint32N(2)*rng.Uint32()
		}
		for i, span := 0, min(width, len(hashes)); span > 0 && i+span <= len(hashes); i++ {
			want = append(want, slices.Min(hashes[i:i+span]))
		}
		if want, got := slices.Compact(want)[1:], Minima(nil, hashes, width); !slices.Equal(got, want) {
			t.Fatalf("width %d: got %x, want %x", width, got, want)
		}
	}
}
