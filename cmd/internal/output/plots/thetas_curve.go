package plots

import "wad/lib/distance"

// Curve is the levels of one pair, pooled so that millions of them make a few thousand points.
type Curve struct {
	id1, id2 string
	pools    []pool
}

// pool is consecutive levels, drawn as their mean: a sample would beat with the period of a repeat.
type pool struct {
	last, levels  int
	thetas, terms float64 // sums over the levels
	cumulative    float64
}

// Add takes the next level. On a nil Curve it does nothing.
func (c *Curve) Add(level distance.Level) {
	if c == nil {
		return
	}
	const resolution = 400 // a pool holds n/resolution levels
	if len(c.pools) == 0 || c.pools[len(c.pools)-1].levels >= level.N/resolution {
		c.pools = append(c.pools, pool{})
	}
	p := &c.pools[len(c.pools)-1]
	p.last, p.cumulative = level.N, level.Cumulative
	p.levels++
	if level.Theta > 0 { // else the weight may be infinite
		p.thetas += level.Theta
		p.terms += float64(level.Theta * level.Weight)
	}
}

func (c *Curve) distance() float64 {
	if len(c.pools) == 0 {
		return 0
	}
	return c.pools[len(c.pools)-1].cumulative
}

func (p pool) theta() float64 { return p.thetas / float64(p.levels) }

// percent returns the share of the distance that a level of the pool has.
func (c *Curve) percent(p pool) float64 {
	if c.distance() == 0 {
		return 0
	}
	return p.terms / c.distance() * 100 / float64(p.levels)
}

// reach returns the n by which all but a thousandth of the distance is summed, and the last n.
func (c *Curve) reach() (most, all int) {
	for _, p := range c.pools {
		if most == 0 && p.cumulative >= 0.999*c.distance() {
			most = p.last
		}
		all = p.last
	}
	return most, all
}
