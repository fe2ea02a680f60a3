package portable

import (
	"math"
	"math/rand/v2"
	"testing"
)

func TestExpAndItsKinAgreeWithTheStandardLibrary(t *testing.T) {
	rng := rand.New(rand.NewPCG(1, 2))
	lgamma := func(x float64) float64 { value, _ := math.Lgamma(x); return value }
	for range 10_000 {
		x, a, b := 1400*rng.Float64()-700, math.Exp(12*rng.Float64()-3), math.Exp(12*rng.Float64()-3)
		if got := Exp(x); math.Abs(got/math.Exp(x)-1) > 1e-14 {
			t.Fatalf("Exp(%g) is %g", x, got)
		}
		if got := LogAdd(math.Log(a), math.Log(b)); math.Abs(got-math.Log(a+b)) > 1e-12 {
			t.Fatalf("LogAdd of the logs of %g and %g is %g", a, b, got)
		}
		if got := LogBeta(a, b); math.Abs(got-(lgamma(a)+lgamma(b)-lgamma(a+b))) > 1e-8 {
			t.Fatalf("LogBeta(%g, %g) is %g", a, b, got)
		}
	}
	if none := math.Inf(-1); Exp(none) != 0 || !math.IsInf(Exp(800), 1) || LogAdd(none, none) != none || LogAdd(none, 2) != 2 {
		t.Error("the limits are wrong")
	}
}
