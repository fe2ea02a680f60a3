package kernel

import (
	"math"
	"math/bits"
	"math/rand/v2"
	"slices"
	"testing"

	"wad/lib/internal/angle"
)

// eachKernel runs a test on the same random numbers for every kernel.
func eachKernel(t *testing.T, test func(t *testing.T, k Kernel, rng *rand.Rand)) {
	t.Helper()
	for _, k := range Available() {
		t.Run(k.Name(), func(t *testing.T) { test(t, k, rand.New(rand.NewPCG(1, 2))) })
	}
}

func TestDot(t *testing.T) {
	eachKernel(t, func(t *testing.T, k Kernel, rng *rand.Rand) {
		table := make([][Block]uint8, 9)
		for i := range len(table) * Block {
			table[i/Block][i%Block] = uint8(rng.Uint32())
		}
		for row := range table {
			table[row][row], table[row][Block-1] = 0, math.MaxUint8
		}
		var got, want [Block]int32
		var grams Grams
		// Each run reaches RunTotal, so the last column reaches the most that 16 bits hold.
		for _, counts := range slices.Repeat([][2]uint8{{MaxCount, MaxCount}, {63, 2}, {0, MaxCount}}, 4) {
			g := GramPair{[2]uint32{rng.Uint32N(9), rng.Uint32N(9)}, counts}
			grams.Pairs = append(grams.Pairs, g)
			for c := range want {
				want[c] += 257 * (int32(counts[0])*int32(table[g.Rows[0]][c]) + int32(counts[1])*int32(table[g.Rows[1]][c]))
			}
		}
		grams.Runs = []uint32{3, 3, 3, 3}
		k.Dot(&got, table, &grams, 0)
		k.Dot(&got, table, &grams, 8)
		if got != want {
			t.Errorf("got %v, want %v", got, want)
		}
	})
}

func TestRootDot(t *testing.T) {
	eachKernel(t, func(t *testing.T, k Kernel, rng *rand.Rand) {
		table := make([][Block]uint8, 9)
		for i := range len(table) * Block {
			table[i/Block][i%Block] = uint8(rng.IntN(MaxRootEntry + 1))
		}
		var got, want [Block]uint64
		for _, size := range []int{0, 1, 6, rootRun, 3*rootRun + 1} {
			// Equal grams bring some sum of bytes to the most that 16 bits hold.
			grams := slices.Repeat([]Gram{{3, 2 + rng.Int32N(MaxRootCount-1)}}, size)
			for i := range grams {
				if size != rootRun {
					grams[i] = Gram{rng.Int32N(9), 1 + rng.Int32N(MaxRootCount)}
				}
				for c, entry := range table[grams[i].Row] {
					want[c] += angle.RootOf(uint64(grams[i].Count) * uint64(entry)).Scaled()
				}
			}
			if k.RootDot(&got, table, grams); got != want {
				t.Errorf("%d grams: got %v, want %v", size, got, want)
			}
		}
	})
}

func TestTally(t *testing.T) {
	eachKernel(t, func(t *testing.T, k Kernel, rng *rand.Rand) {
		const postings, stride = 3000, 80
		for width := 2; width <= 21; width++ {
			own := rng.Uint64()
			m := Matches{Own: []uint64{0, own}, Seed: 1 + rng.IntN(13), Width: width, Stride: stride,
				Spans: make([]Span, 0, postings), Counts: make([]int32, 50*stride), Long: make([]LongMatches, postings)}
			for range postings + Group {
				m.Words = append(m.Words, own^(rng.Uint64()|1)<<rng.IntN(70))
				m.Columns = append(m.Columns, uint16(rng.IntN(Block)))
			}
			counts := make([]int32, len(m.Counts))
			var want, got []uint32
			for from := uint32(0); from < postings; from += 1 + rng.Uint32N(3) {
				span := Span{from, min(from+1+rng.Uint32N(1<<rng.IntN(11)), postings), 1}
				for m.Spans = append(m.Spans, span); from < span.To; from++ {
					if agree := bits.TrailingZeros64(m.Words[from] ^ own); agree < 64 {
						counts[(m.Seed+agree/width)*stride+int(m.Columns[from])]++
					} else {
						want = append(want, from)
					}
				}
			}
			k.Tally(&m)
			for _, long := range m.Long {
				for which := long.Which; which != 0 && long.Position == 1; which &= which - 1 {
					got = append(got, long.First+uint32(bits.TrailingZeros32(which)))
				}
			}
			if !slices.Equal(m.Counts[stride:], counts[stride:]) || !slices.Equal(got, want) {
				t.Errorf("symbols of %d bits are tallied wrongly", width)
			}
		}
	})
}

func TestIntegrateAndClear(t *testing.T) {
	eachKernel(t, func(t *testing.T, k Kernel, rng *rand.Rand) {
		const stride, first, last = Block + 16, 2, 6
		block := make([]int32, (last+2)*stride)
		for i := range block {
			block[i] = rng.Int32N(1000)
		}
		excess, want, cleared := [Block]int32(block), slices.Clone(block), slices.Clone(block)
		for n := range last + 1 {
			clear(cleared[n*stride:][:Block])
			for c := 0; c < Block && n >= first; c++ {
				want[n*stride+c] = excess[c]
				for end := n; end <= last; end++ {
					want[n*stride+c] += int32(end-n+1) * block[end*stride+c]
				}
			}
		}
		if k.Integrate(block, stride, first, last, &excess); !slices.Equal(block, want) {
			t.Error("the integrals are wrong")
		}
		if k.Clear(block, stride, last); !slices.Equal(block, cleared) {
			t.Error("the wrong cells are cleared")
		}
	})
}

func TestSpread(t *testing.T) {
	eachKernel(t, func(t *testing.T, k Kernel, _ *rand.Rand) {
		const stride, column = Block + 16, 41
		block, series, want := make([]int32, 12*stride), make([]int32, 12*stride), make([]int32, 12*stride)
		block[4*stride+column], series[10*stride+column], series[7*stride+column] = 100, 1, 2
		want[10*stride+column], want[7*stride+column], want[4*stride+column] = 1, 3, 103
		if k.Spread(block, series, stride, 2, 10, 3); !slices.Equal(block, want) || slices.Max(series) != 0 {
			t.Error("the series are spread wrongly")
		}
	})
}

// randomLevels returns levels at which columns stop one by one, for each of the reasons.
func randomLevels(seed uint64, roots bool) (*Levels, []int32) {
	const columns, depth = 5 * Group, 12
	rng := rand.New(rand.NewPCG(seed, 0))
	l := &Levels{First: 1 + rng.IntN(3), Last: 3 + rng.IntN(depth-2), Stop: 3 * rng.ExpFloat64(), Stride: columns,
		Norms: make([]GroupNorms, columns/Group*depth), Sums: make([]float64, columns), Counts: make([]int64, columns)}
	dots := make([]int32, (depth+1)*columns)
	if roots {
		l.Sqrt, l.Roots = true, make([]uint64, len(dots))
	}
	for n := range depth {
		l.Terms = append(l.Terms, Term{rng.Float64(), float64(depth - n)})
		l.Own = append(l.Own, angle.NormOf(float64(1+rng.IntN(1<<14))))
	}
	for c := range columns {
		if c%Group == 0 {
			l.Starts = append(l.Starts, uint32(c/Group*depth))
		}
		l.Sums[c] = []float64{0, rng.Float64(), math.Inf(1)}[rng.IntN(3)]
		for n := range min(rng.IntN(2*depth), depth) {
			norm, norms := angle.NormOf(l.Own[n].Squared*float64(1+rng.IntN(3))), &l.Norms[c/Group*depth+n]
			norms.Squared[c%Group], norms.Inverse[c%Group] = norm.Squared, norm.Inverse
			most, at := angle.RootOf(uint64(norm.Squared*l.Own[n].Squared)), (n+1)*columns+c
			dots[at] = int32(most.Float())
			if rng.IntN(2) == 0 {
				dots[at] = 1 + rng.Int32N(dots[at])
			} else if roots {
				dots[at] *= rng.Int32N(2) // the dense levels have no whole part
				l.Roots[at] = most.Scaled() - uint64(dots[at])<<angle.RootBits
			}
		}
	}
	return l, dots
}

func TestAdvanceGivesTheSameBits(t *testing.T) {
	eachKernel(t, func(t *testing.T, k Kernel, _ *rand.Rand) {
		for seed := range uint64(200) {
			got, dots := randomLevels(seed, seed%2 == 0)
			want, _ := randomLevels(seed, seed%2 == 0)
			floats := make([]float64, len(dots))
			for i, dot := range dots {
				floats[i] = float64(dot)
			}
			if k.Advance(got, dots) != Advance(want, floats) || !slices.Equal(got.Sums, want.Sums) || !slices.Equal(got.Counts, want.Counts) {
				t.Fatalf("seed %d: got %v after %v levels, want %v after %v", seed, got.Sums, got.Counts, want.Sums, want.Counts)
			}
		}
	})
}

func TestAnglesGiveTheSameBits(t *testing.T) {
	eachKernel(t, func(t *testing.T, k Kernel, rng *rand.Rand) {
		for trial := range 200 {
			var p PairLevels
			count, rounded := 1+trial%len(p.Theta), trial%3 == 0
			for i := range count {
				// Some of the pairs are parallel, or as near to it as rounding leaves them.
				p.A1[i] = float64(1 + rng.Int64N(1<<rng.IntN(53)))
				p.A2[i] = max(p.A1[i]-float64(rng.IntN(3)), 1)
				p.B[i] = max(p.A2[i]-math.Floor(p.A2[i]*rng.Float64())*float64(rng.IntN(2)), 1)
			}
			k.Angles(&p, count, rounded)
			for i, got := range p.Theta[:count] {
				of := map[bool]func(s, t angle.Norm, b float64) float64{false: angle.Exact, true: angle.Rounded}[rounded]
				if want := of(angle.NormOf(p.A1[i]), angle.NormOf(p.A2[i]), p.B[i]); math.Float64bits(got) != math.Float64bits(want) {
					t.Fatalf("%v, %v and %v: got %v, want %v", p.A1[i], p.A2[i], p.B[i], got, want)
				}
			}
		}
	})
}
