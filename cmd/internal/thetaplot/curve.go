package thetaplot

import "wad/lib/distance"

// Curve is the levels of one pair, thinned so that millions of them make a few thousand points.
type Curve struct {
	id1, id2 string
	levels   []distance.Level // the last one is always the newest
}

// Add takes the next level. On a nil Curve it does nothing.
func (c *Curve) Add(level distance.Level) {
	if c == nil {
		return
	}
	const resolution = 400 // points stay at least n/resolution apart
	if k := len(c.levels); k >= 2 && c.levels[k-1].N-c.levels[k-2].N < level.N/resolution {
		c.levels = c.levels[:k-1]
	}
	c.levels = append(c.levels, level)
}

func (c *Curve) distance() float64 {
	if len(c.levels) == 0 {
		return 0
	}
	return c.levels[len(c.levels)-1].Cumulative
}

// percent returns a level's share of the distance.
func (c *Curve) percent(level distance.Level) float64 {
	if level.Theta == 0 || c.distance() == 0 { // the weight may be infinite
		return 0
	}
	return 100 * (level.Theta * level.Weight / c.distance())
}

// reach returns the n by which all but a thousandth of the distance is summed, and the last n.
func (c *Curve) reach() (most, all int) {
	for _, level := range c.levels {
		if most == 0 && level.Cumulative >= 0.999*c.distance() {
			most = level.N
		}
		all = level.N
	}
	return most, all
}
