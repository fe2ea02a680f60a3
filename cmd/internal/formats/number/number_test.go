package number

import (
	"math"
	"math/rand/v2"
	"strconv"
	"testing"
)

func TestFormat(t *testing.T) {
	for _, c := range []struct {
		x      float64
		digits Digits
		want   string
	}{
		{0, 8, "0"},
		{math.Copysign(0, -1), 8, "0"},
		{3, 8, "3"},
		{1200, 17, "1200"},
		{123456789, 8, "123456789"},
		{123.4, 2, "123"},
		{99.7, 2, "100"},
		{0.5, 8, "0.5"},
		{0.125, 2, "0.12"},
		{-0.25, 8, "-0.25"},
		{0.000123456789, 8, "0.00012345679"},
		{0.0000123456789, 8, "1.2345679e-05"},
		{math.SmallestNonzeroFloat64, 1, "5e-324"},
		{1.5e20, 8, "1.5e+20"},
		{-1.2345678901234567e-300, 17, "-1.2345678901234568e-300"},
		{math.Inf(1), 8, "+Inf"},
		{0.1, 17, "0.10000000000000001"},
	} {
		if got := c.digits.Format(c.x); got != c.want {
			t.Errorf("%v at %d digits = %s, want %s", c.x, c.digits, got, c.want)
		}
	}
}

func TestAgreesWithStrconv(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 2))
	for digits := Digits(1); digits <= Exact; digits++ {
		var xs []float64
		around := func(x float64) {
			xs = append(xs, math.Nextafter(x, 0), x, math.Nextafter(x, math.Inf(1)))
		}
		for decade := -9; decade <= 11; decade++ {
			around(math.Pow10(decade))
			around(math.Ldexp(1, 2*decade))
			around(math.Ldexp(1, 2*decade+1))
			around((math.Pow10(int(digits)) - 0.5) * math.Pow10(decade-int(digits)))
			for range 1000 {
				xs = append(xs, random.Float64()*math.Pow10(decade))
				kept := float64(random.Int64N(int64(math.Pow10(int(digits)))))
				around((kept + 0.5) * math.Pow10(decade-int(digits)))
				around(float64(1+random.IntN(1000)) * math.Pow10(decade-3))
			}
		}
		var row []byte
		for _, x := range xs {
			want := strconv.FormatFloat(x, 'g', int(digits), 64)
			if x >= math.Pow10(int(digits))-0.5 {
				want = strconv.FormatFloat(x, 'f', 0, 64)
			}
			if got := digits.Format(x); got != want {
				t.Fatalf("%v at %d digits = %s, want %s", x, digits, got, want)
			}
			row = append(append(row, '\t'), want...)
		}
		if string(digits.AppendCells(nil, '\t', xs)) != string(row) {
			t.Errorf("AppendCells differs from Append at %d digits", digits)
		}
	}
}

func TestLimit(t *testing.T) {
	for digits := Digits(1); digits <= Exact; digits++ {
		printed := func(x float64) float64 {
			value, err := strconv.ParseFloat(digits.Format(x), 64)
			if err != nil {
				t.Fatal(err)
			}
			return value
		}
		for _, bound := range []float64{0, 1e-300, 0.15, 0.123456789, 1, 2, 99, 12345, 1e20} {
			limit := digits.Limit(bound)
			if printed(limit) > bound || printed(math.Nextafter(limit, math.Inf(1))) <= bound {
				t.Errorf("Limit(%v) at %d digits = %v", bound, digits, limit)
			}
		}
	}
}

func BenchmarkAppendCells(b *testing.B) {
	random := rand.New(rand.NewPCG(1, 2))
	xs := make([]float64, 100_000)
	for i := range xs {
		xs[i] = 2 * random.Float64()
	}
	var row []byte
	for b.Loop() {
		row = Default.AppendCells(row[:0], '\t', xs)
	}
	b.ReportMetric(float64(b.Elapsed())/float64(b.N*len(xs)), "ns/number")
}
