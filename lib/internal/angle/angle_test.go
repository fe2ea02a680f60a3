package angle

import (
	"math"
	"math/rand/v2"
	"testing"

	"wad/lib/internal/oracle"
)

// Two-dimensional vectors reach every angle, and from 2^27 on the 128-bit path.
func TestAgainstArcTangent(t *testing.T) {
	rng := rand.New(rand.NewPCG(1, 1))
	for range 50000 {
		draw := func() int64 { return 1 + rng.Int64N(1<<rng.IntN(31)) }
		x1, y1, x2, y2 := draw(), draw(), draw(), draw()
		if rng.IntN(2) == 0 {
			x2, y2 = x1+rng.Int64N(2), y1+rng.Int64N(2)
		}
		a1, a2, b := x1*x1+y1*y1, x2*x2+y2*y2, x1*x2+y1*y2
		got, want := Of(uint64(a1), uint64(a2), uint64(b)), oracle.Angle(a1, a2, b)
		if !(math.Abs(got-want) <= 2e-14*want) {
			t.Fatalf("the angle of %d, %d, %d is %v, want %v", a1, a2, b, got, want)
		}
	}
}
