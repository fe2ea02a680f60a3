package weights

import (
	"math"
	"math/bits"
	"slices"
)

// tabled is how many levels are worked out in advance, a power of two.
const tabled = 512

// geometric weighs level n by ρⁿ. Powers and their sums are built from runs of 2^k levels in
// twice the working precision: math.Pow differs between machines, and the closed form of the
// series cancels when ρ is near 1.
type geometric struct {
	rho         float64
	last        int
	limitFactor float64
	doubled     [bits.UintSize - 1]run // doubled[k] spans 2^k levels
	powers      [tabled]float64        // ρⁿ
	arcs        [tabled]float64        // π/2·(ρ + … + ρⁿ)
	settled     int                    // a length from which the sum no longer changes
}

func newGeometric(rho float64, last int) *geometric {
	g := &geometric{rho: rho, last: last, settled: Endless, limitFactor: math.Pi / 2 / Tolerance * rho / (1 - rho)}
	step := run{power: wide{hi: rho}, sum: wide{hi: rho}}
	for k, r := 0, step; k < len(g.doubled); k, r = k+1, r.then(r) {
		g.doubled[k] = r
		if r.power.hi < 0x1p-64 && g.settled == Endless {
			g.settled = 1 << k
		}
	}
	for n, r := 0, noRun; n < tabled; n, r = n+1, r.then(step) {
		g.powers[n], g.arcs[n] = r.power.hi, r.arc()
	}
	return g
}

// span returns the run of the levels 1 to n.
func (g *geometric) span(n int) run {
	if g.rho == 1 {
		return run{power: wide{hi: 1}, sum: wide{hi: float64(n)}}
	}
	r := noRun
	for rest := uint(n); rest != 0; rest &= rest - 1 {
		r = r.then(g.doubled[bits.TrailingZeros(rest)])
	}
	return r
}

func (g *geometric) power(n int) float64 {
	if n < tabled {
		return g.powers[n]
	}
	return g.span(n).power.hi
}

func (g *geometric) At(n int) float64 {
	if n > g.last {
		return 0
	}
	return g.power(n)
}

func (g *geometric) Counts(n int) bool { return n <= g.last }

func (g *geometric) Limit(n int) float64 {
	switch {
	case n > g.last:
		return 0
	case g.rho >= 1:
		return math.Inf(1)
	}
	// Starting from the same power as Tail, the limit underflows only after the tail has.
	return g.power(n-1) * g.limitFactor
}

func (g *geometric) Tail(m, length int) float64 {
	switch k := min(min(length, g.last)-m, g.settled); {
	case k <= 0:
		return 0
	case k < tabled:
		return float64(g.power(m) * g.arcs[k])
	default:
		return float64(g.power(m) * g.span(k).arc())
	}
}

func (g *geometric) AddTails(sums []float64, levels []int64, lengths []int32, length int) (zero bool) {
	if g.addTabledTails(sums, levels, lengths, length) {
		return false
	}
	for i, m := range levels {
		if _, done := g.tabledLevels(int(m), max(int(lengths[i]), length)); !done {
			sums[i] += g.Tail(int(m), max(int(lengths[i]), length))
		}
	}
	return slices.Contains(sums, 0)
}

// addTabledTails adds the tails that the tables hold, and reports whether that was all of them
// and left no zero. It calls nothing, so that its variables stay in registers.
func (g *geometric) addTabledTails(sums []float64, levels []int64, lengths []int32, length int) bool {
	sums, lengths = sums[:len(levels)], lengths[:len(levels)]
	plain := true
	for i, m := range levels {
		k, ok := g.tabledLevels(int(m), length-negative(length-int(lengths[i])))
		if !ok {
			plain = false
			continue
		}
		sums[i] += float64(g.powers[m&(tabled-1)] * g.arcs[k&(tabled-1)])
		if math.Float64bits(sums[i]) == 0 {
			plain = false
		}
	}
	return plain
}

// tabledLevels returns how many levels a tail spans, and whether the tables hold it.
func (g *geometric) tabledLevels(m, length int) (k int, ok bool) {
	k = g.last + negative(length-g.last) - m
	k = g.settled + negative(k-g.settled)
	return k, uint(k|m) < tabled
}

// negative is min(x, 0). The compiler would make the built-in a branch here, and an erratic one.
func negative(x int) int { return x & (x >> (bits.UintSize - 1)) }

func (g *geometric) Faint() bool { return min(g.rho, g.power(g.last)) < faint }

func (g *geometric) First() int { return 1 }

func (g *geometric) Last() int { return g.last }

// run describes k consecutive levels: ρᵏ and ρ + … + ρᵏ.
type run struct{ power, sum wide }

var noRun = run{power: wide{hi: 1}}

// then returns the run of r's levels followed by s's.
func (r run) then(s run) run {
	return run{r.power.times(s.power), r.sum.plus(r.power.times(s.sum))}
}

func (r run) arc() float64 { return r.sum.hi * (math.Pi / 2) }

// wide is the unevaluated sum hi + lo of a number ≥ 0, good to about 32 digits.
type wide struct{ hi, lo float64 }

func (a wide) times(b wide) wide {
	p := float64(a.hi * b.hi)
	return normalize(p, math.FMA(a.lo, b.hi, math.FMA(a.hi, b.lo, math.FMA(a.hi, b.hi, -p))))
}

func (a wide) plus(b wide) wide {
	if a.hi < b.hi {
		a, b = b, a
	}
	s := a.hi + b.hi
	return normalize(s, b.hi-(s-a.hi)+a.lo+b.lo)
}

func normalize(hi, lo float64) wide {
	s := hi + lo
	if math.IsInf(hi, 1) || math.IsInf(s, 1) {
		return wide{hi: math.Inf(1)}
	}
	return wide{s, lo - (s - hi)}
}
