package similarity

import (
	"bytes"
	"math"
	"math/rand/v2"
	"strings"
	"testing"

	"wad/internal/simulate"
	"wad/lib/distance"
	"wad/lib/internal/symbols"
)

func firstByDefinition(a Alphabet, s []byte) float64 {
	counts, length, squares := map[rune]float64{}, 0.0, 0.0
	for _, r := range string(s) {
		if a.Kind != DNA || strings.ContainsRune("ACGT", r) {
			counts[r]++
			length++
		}
	}
	first := math.Log(max(length, 1))/math.Log(a.Size) + pastChance
	if a.Kind != DNA {
		return first
	}
	for _, n := range counts {
		squares += n * n / length / length
	}
	return max(first, math.Log(8*max(length, 1))/math.Log(max(1/max(squares, 0.25), 2)))
}

// byDefinition counts the n-grams in maps.
func byDefinition(a Alphabet, s, t []byte) float64 {
	count := func(seq []byte, n int) (map[string]float64, float64) {
		counts, total, runes := map[string]float64{}, 0.0, []rune(string(seq))
		for i := 0; i+n <= len(runes); i++ {
			if gram := string(runes[i : i+n]); a.Kind != DNA || strings.Trim(gram, "ACGT") == "" {
				counts[gram]++
				total++
			}
		}
		return counts, total
	}
	start := max(firstByDefinition(a, s), firstByDefinition(a, t))
	var sum, total float64
	for n := 1; n <= lastLevel; n++ {
		weight := math.Pow(decay, float64(n)) * min(max(float64(n)+1-start, 0), 1)
		total += weight
		inS, allS := count(s, n)
		inT, allT := count(t, n)
		dot := 0.0
		for gram, c := range inS {
			dot += math.Sqrt(c * inT[gram])
		}
		if dot > 0 {
			sum += weight * math.Asin(min(dot/math.Sqrt(allS*allT), 1)) / (math.Pi / 2)
		}
	}
	return sum / total
}

// relatives returns two noisy copies of a string that has repeats in it.
func relatives(rng *rand.Rand, letters []rune, length int) (s, t []byte) {
	var source []rune
	for len(source) < length {
		motif := make([]rune, 1+rng.IntN(8))
		for i := range motif {
			motif[i] = letters[rng.IntN(len(letters))]
		}
		for range max(1, rng.IntN(40)-28) {
			source = append(source, motif...)
		}
	}
	noisy := func() (out []byte) {
		rate := rng.Float64() / 10
		for _, r := range source[:rng.IntN(len(source)+1)] {
			if rng.Float64() < rate {
				r = letters[rng.IntN(len(letters))]
			}
			out = append(out, string(r)...)
		}
		return out
	}
	return noisy(), noisy()
}

func TestAgainstTheDefinition(t *testing.T) {
	rng := rand.New(rand.NewPCG(1, 0))
	for letters, a := range map[string]Alphabet{
		"ACGT": {DNA, 4}, "AAAC": {DNA, 2}, "ACGTACGTACGTACGTNR": {DNA, 3.7}, "ACDEFGHIKL": {Protein, 10}, "ab 日本語é": {Text, 7},
	} {
		m := NewMeasurer(a)
		for range 100 {
			s, u := relatives(rng, []rune(letters), rng.IntN(300))
			_, firstS := a.Count(s)
			_, firstU := a.Count(u)
			m.Set(s, firstS)
			got := m.To(u, firstU, false)
			if want := byDefinition(a, s, u); math.Abs(got-want) > 1e-5 {
				t.Fatalf("%s and %s: got %v, want %v", s, u, got, want)
			}
			if a.Kind == DNA && m.To(symbols.ReverseComplement(nil, u, false), firstU, true) != got {
				t.Fatalf("%s and %s: the other strand differs", s, u)
			}
			if m.Set(u, firstU); m.To(s, firstS, false) != got {
				t.Fatalf("%s and %s: not symmetric", s, u)
			}
		}
	}
}

func TestDNAHasThePairEnginesAngles(t *testing.T) {
	rng := rand.New(rand.NewPCG(2, 0))
	comparer, err := distance.NewComparer(distance.Options{Counts: distance.Sqrt, MaxN: lastLevel})
	if err != nil {
		t.Fatal(err)
	}
	var index strandIndex
	var scan scanner
	for trial := range 40 {
		s, u := relatives(rng, []rune("ACGT"), 5000)
		if trial%10 == 9 { // about the most places that the smaller table holds
			s = append([]byte(simulate.RandomDNA(rng, math.MaxUint16+3+trial/10-len(s))), s...)
		}
		var theta angles
		index.build(s, 7)
		shared := scan.angles(&index, u, 7, &theta)
		err := comparer.Levels(s, u, func(l distance.Level) bool {
			if l.N >= 7 && ((l.SqrtB > 0) != (l.N <= shared) || l.N <= shared && math.Abs(l.Theta-theta[l.N]) > 1e-7) {
				t.Fatalf("level %d: got %v, want %v", l.N, theta[l.N], l.Theta)
			}
			return true
		})
		if err != nil {
			t.Fatal(err)
		}
	}
}

func TestAStringThatChangesIsMeasuredAnew(t *testing.T) {
	rng, a := rand.New(rand.NewPCG(4, 0)), Alphabet{DNA, 4}
	used, other := NewMeasurer(a), []byte(simulate.RandomDNA(rng, 200))
	for trial := range 2000 {
		// The same memory holds many strings, and each is met with several seeds.
		own := bytes.Clone(other[:20+rng.IntN(180)])
		if trial%3 == 0 {
			other[rng.IntN(len(other))] = "ACGT"[rng.IntN(4)]
		}
		fresh := NewMeasurer(a)
		used.Set(own, a.FirstLevel(len(own)))
		fresh.Set(own, a.FirstLevel(len(own)))
		if got, want := used.To(other, a.FirstLevel(len(other)), false), fresh.To(other, a.FirstLevel(len(other)), false); got != want {
			t.Fatalf("%s and %s: got %v, want %v", own, other, got, want)
		}
	}
}

func BenchmarkDNA(b *testing.B) {
	rng := rand.New(rand.NewPCG(3, 0))
	random := func(n int) []byte {
		s := make([]byte, n)
		for i := range s {
			s[i] = "ACGT"[rng.IntN(4)]
		}
		return s
	}
	for name, source := range map[string][]byte{
		"amplicon": random(1100),
		"repeat":   bytes.Join([][]byte{random(50), bytes.Repeat([]byte("AGAT"), 12), random(50)}, nil),
	} {
		reads := make([][]byte, 256)
		for i := range reads {
			reads[i] = bytes.Clone(source)
			for range len(source) * len(source) / 20000 {
				reads[i][rng.IntN(len(source))] = random(1)[0]
			}
		}
		b.Run(name, func(b *testing.B) {
			m, first := NewMeasurer(Alphabet{DNA, 4}), Alphabet{DNA, 4}.FirstLevel(len(source))
			for i := 0; b.Loop(); i++ {
				if i%6 == 0 {
					m.Set(reads[i*7%256], first)
				}
				m.To(reads[i%256], first, false)
			}
		})
	}
}
