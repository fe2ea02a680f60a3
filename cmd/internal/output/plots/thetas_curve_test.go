package plots

import (
	"math"
	"testing"

	"wad/lib/distance"
)

func TestCurvePoolsLateLevelsWithoutBeats(t *testing.T) {
	const levels = 2_000_000
	var curve Curve
	total := 0.0
	for n := 1; n <= levels; n++ {
		theta := float64(n%3) / 2
		total += theta
		curve.Add(distance.Level{N: n, Theta: theta, Weight: 1, Cumulative: total})
	}
	if len(curve.pools) > 5000 || curve.pools[399].last != 400 || curve.distance() != total {
		t.Errorf("%d points, the 400th at %d, distance %v", len(curve.pools), curve.pools[399].last, curve.distance())
	}
	percent := 0.0
	for _, p := range curve.pools {
		percent += curve.percent(p) * float64(p.levels)
		if p.levels >= 50 && math.Abs(p.theta()-0.5) > 0.011 {
			t.Fatalf("the mean angle at %d is %v", p.last, p.theta())
		}
	}
	if math.Abs(percent-100) > 1e-9 {
		t.Errorf("the shares add up to %v%%", percent)
	}
}
