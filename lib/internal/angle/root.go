package angle

import "math"

// RootBits is the number of binary places in a Root.
const RootBits = 48

const lowBits = 28

// Root is a sum of terms √(c·c′) in fixed point. Being an integer, it does not depend on the
// order of its terms, so engines that find them in different orders agree to the last bit. The
// two halves are summed apart, which needs no carry.
type Root struct{ high, low int64 }

// RootOf returns √product.
func RootOf(product uint64) Root {
	scaled := float64(math.Sqrt(float64(product)) * (1 << (RootBits - lowBits)))
	high := int64(scaled)
	return Root{high, int64(math.FMA(scaled-float64(high), 1<<lowBits, 0.5))}
}

// Plus returns r + s.
func (r Root) Plus(s Root) Root { return Root{r.high + s.high, r.low + s.low} }

// Minus returns r − s.
func (r Root) Minus(s Root) Root { return Root{r.high - s.high, r.low - s.low} }

// Scaled returns r·2^RootBits modulo 2^64.
func (r Root) Scaled() uint64 { return uint64(r.high<<lowBits + r.low) }

// Float returns the float nearest to r.
func (r Root) Float() float64 {
	high, low := r.high+r.low>>lowBits, r.low&(1<<lowBits-1)
	return math.FMA(float64(high), 1<<lowBits, float64(low)) / (1 << RootBits)
}
