package portable

import (
	"math"
	"math/rand/v2"
	"testing"
)

func TestLogIsCloseToTheStandardLibrary(t *testing.T) {
	rng := rand.New(rand.NewPCG(1, 2))
	for range 200_000 {
		anywhere := math.Ldexp(1+rng.Float64(), rng.IntN(2000)-1000)
		nearOne := 1 + math.Ldexp(rng.Float64()-0.5, -rng.IntN(50))
		for _, x := range []float64{anywhere, nearOne} {
			got, want := Log(x), math.Log(x)
			if got != want && math.Nextafter(got, want) != want {
				t.Fatalf("Log(%v) = %v, want %v", x, got, want)
			}
		}
	}
}

func TestLogSpecialCases(t *testing.T) {
	for x, want := range map[float64]float64{
		0: math.Inf(-1), 1: 0, 2: math.Ln2, math.Inf(1): math.Inf(1), math.SmallestNonzeroFloat64: -1074 * math.Ln2,
	} {
		if got := Log(x); got != want {
			t.Errorf("Log(%v) = %v, want %v", x, got, want)
		}
	}
	for _, x := range []float64{-1, math.NaN()} {
		if got := Log(x); !math.IsNaN(got) {
			t.Errorf("Log(%v) = %v, want NaN", x, got)
		}
	}
}

// The digest was taken on amd64. It fails on any architecture that rounds differently.
func TestLogGivesTheSameBitsEverywhere(t *testing.T) {
	var digest uint64
	for i := 1; i <= 100_000; i++ {
		digest = digest*31 + math.Float64bits(Log(float64(i)/977))
	}
	if want := uint64(0xeb2d3d1a696c4fc8); digest != want {
		t.Errorf("digest = %#x, want %#x", digest, want)
	}
}
