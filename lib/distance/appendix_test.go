package distance_test

import (
	"math"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"wad/lib/distance"
	"wad/lib/internal/oracle"
)

// The statements of the paper's appendix, each tried on seeded strings at several ρ.

const letters = "ACG"

type trial struct {
	*testing.T
	rng *rand.Rand
	rho float64
	d   func(s, u string) float64
}

func forAll(t *testing.T, property func(trial)) {
	t.Helper()
	rng := rand.New(rand.NewPCG(2026, 6))
	for _, rho := range []float64{0.1, 0.6, 0.9} {
		d := metric(t, distance.Options{Rho: rho})
		for range 200 {
			property(trial{t, rng, rho, d})
		}
	}
}

func (t trial) draw(maxLength int) string { return oracle.Repetitive(t.rng, letters, maxLength) }

func (t trial) near(s string) string { return oracle.Mutate(t.rng, s, letters, t.rng.IntN(3)) }

func (t trial) atMost(small, large float64, strs ...string) {
	t.Helper()
	if !(small <= large*(1+1e-12)) {
		t.Fatalf("ρ = %v, %q: %v is above %v", t.rho, strs, small, large)
	}
}

// arcs is π/2 · Σ ρⁿ over n > after.
func (t trial) arcs(after int) float64 {
	return math.Pi / 2 * math.Pow(t.rho, float64(after+1)) / (1 - t.rho)
}

// windows is the paper's A_M(ρ) = Σ ρᵏ min(k, M).
func (t trial) windows(m int) float64 {
	return t.rho * (1 - math.Pow(t.rho, float64(m))) / ((1 - t.rho) * (1 - t.rho))
}

func TestMetricAxioms(t *testing.T) {
	sqrt := metric(t, distance.Options{Counts: distance.Sqrt})
	large := metric(t, distance.Options{Rho: 1.3})
	forAll(t, func(t trial) {
		a := t.draw(60)
		b, c := t.near(a), t.near(a)
		for i, d := range []func(s, u string) float64{t.d, large, sqrt} {
			if d(a, b) != d(b, a) || (d(a, b) == 0) != (a == b) {
				t.Fatalf("d(%q, %q) = %v one way and %v the other", a, b, d(a, b), d(b, a))
			}
			t.atMost(d(a, b), d(a, c)+d(c, b)+[]float64{0, 0, 4e-7}[i], a, b, c)
		}
	})
}

func TestUniformBound(t *testing.T) {
	forAll(t, func(t trial) {
		s, u := t.draw(400), t.draw(3)
		t.atMost(t.d(s, u), t.arcs(0), s, u)
	})
}

func TestInsertionAndSubstitutionBounds(t *testing.T) {
	forAll(t, func(t trial) {
		p, q := t.draw(600)+"A", t.draw(600)
		a, b := oracle.Random(t.rng, letters, 1), oracle.Random(t.rng, letters, 1)
		l := len(p) + len(q)
		local := math.Pi / math.Sqrt(float64(l)) * t.windows(min(len(p), len(q))+1)
		t.atMost(t.d(p+a+q, p+q), math.Sqrt2*local+t.arcs(l/2)+math.Pi/2*math.Pow(t.rho, float64(l+1)), p, a, q)
		t.atMost(t.d(p+a+q, p+b+q), local+t.arcs(l/2), p, a, b, q)
	})
}

func TestStutterBound(t *testing.T) {
	forAll(t, func(t trial) {
		p1, q, p2, copies := t.draw(600), t.draw(4)+"C", t.draw(600), 1+t.rng.IntN(5)
		l, r := len(p1)+len(q)+len(p2), (copies-1)*len(q)
		m := min(len(p1)+len(q), len(p2)) + 1
		bound := math.Pi/math.Sqrt(2*float64(l))*(3*t.windows(m)+t.rho/(1-t.rho)*float64(r)) + t.arcs(l/2) + t.arcs(l) - t.arcs(l+r)
		t.atMost(t.d(p1+q+p2, p1+strings.Repeat(q, copies)+p2), bound, p1, q, p2)
	})
}

func TestLengthFromTheEmptyString(t *testing.T) {
	one := metric(t, distance.Options{Rho: 1})
	forAll(t, func(t trial) {
		s := t.draw(int(-25 / math.Log(t.rho))) // longer ones are lost in the rounding of the sum
		geometric := math.Log(1-t.d(s, "")/t.arcs(0)) / math.Log(t.rho)
		for _, length := range []float64{geometric, 2 / math.Pi * one(s, "")} {
			if !(math.Abs(length-float64(len(s))) < 0.01) {
				t.Fatalf("ρ = %v: %q seems %v long", t.rho, s, length)
			}
		}
	})
}

func TestLeastDistance(t *testing.T) {
	forAll(t, func(t trial) {
		s := strings.Repeat(t.draw(3), t.rng.IntN(30))
		for _, u := range []string{t.near(s), s + s[:len(s)/4], s + "A"} {
			if u != s {
				t.atMost(math.Pi/2*math.Pow(t.rho, float64(len(s)+1)), t.d(s, u), s, u)
			}
		}
	})
}

func TestIsometries(t *testing.T) {
	permute := strings.NewReplacer("A", "C", "C", "G", "G", "A").Replace
	reverse := func(s string) string {
		b := []byte(s)
		slices.Reverse(b)
		return string(b)
	}
	forAll(t, func(t trial) {
		s := t.draw(100)
		for _, u := range []string{t.near(s), t.draw(100)} {
			if d := t.d(s, u); d != t.d(permute(s), permute(u)) || d != t.d(reverse(s), reverse(u)) {
				t.Fatalf("ρ = %v: d(%q, %q) changes", t.rho, s, u)
			}
		}
	})
}

func TestGrowthInRho(t *testing.T) {
	forAll(t, func(t trial) {
		s := t.draw(100)
		u := t.near(s)
		if larger, _ := distance.Between(s, u, t.rho*1.01); s != u && !(larger > t.d(s, u)) {
			t.Fatalf("d(%q, %q) does not grow past ρ = %v", s, u, t.rho)
		}
	})
}

func TestRepeatsConvergeToTheirMotif(t *testing.T) {
	toMotif := metric(t, distance.Options{Periodic: distance.PeriodicRef})
	motifs := metric(t, distance.Options{Periodic: distance.PeriodicAll})
	rng := rand.New(rand.NewPCG(4, 4))
	for range 50 {
		motif, other := oracle.Random(rng, letters, 1+rng.IntN(7)), oracle.Random(rng, letters, 1+rng.IntN(7))
		if d := motifs(motif, strings.Repeat(motif[1:]+motif[:1], 3)); d != 0 {
			t.Fatalf("%q is %v from a rotation of itself", motif, d)
		}
		previous := math.Inf(1)
		for copies := 2; copies <= 512; copies *= 4 {
			s := strings.Repeat(motif, copies)
			d := toMotif(s, motif)
			if !(d > 0 && d < previous && d < 3/float64(copies)) {
				t.Fatalf("%q × %d is %v from its motif, after %v", motif, copies, d, previous)
			}
			if gap := math.Abs(toMotif(s, other) - motifs(motif, other)); !(gap <= d+1e-12) {
				t.Fatalf("%q × %d breaks the triangle inequality with %q", motif, copies, other)
			}
			previous = d
		}
	}
}
