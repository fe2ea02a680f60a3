package thetaplot

import (
	"testing"

	"wad/lib/distance"
)

func TestCurveThinsOnlyLateLevels(t *testing.T) {
	const levels = 2_000_000
	var curve Curve
	for n := 1; n <= levels; n++ {
		curve.Add(distance.Level{N: n, Theta: 1, Weight: 1, Cumulative: float64(n)})
	}
	if len(curve.levels) > 5000 || curve.levels[399].N != 400 || curve.distance() != levels {
		t.Errorf("%d points, the 400th at %d, distance %v", len(curve.levels), curve.levels[399].N, curve.distance())
	}
	for i, level := range curve.levels[1:] {
		if gap := level.N - curve.levels[i].N; gap > 1+level.N/100 {
			t.Fatalf("a gap of %d before level %d", gap, level.N)
		}
	}
}
