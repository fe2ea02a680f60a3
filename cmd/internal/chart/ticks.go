package chart

import (
	"math"

	"gonum.org/v1/plot"

	"wad/cmd/internal/number"
)

// RoundTicks are a few multiples of 1, 2 or 5 times a power of ten.
var RoundTicks = plot.TickerFunc(func(low, high float64) (ticks []plot.Tick) {
	const fewest = 3
	span := (high - low) / fewest
	step := math.Pow10(int(math.Floor(math.Log10(span))))
	if !(step > 0) {
		return nil
	}
	for _, factor := range []float64{5, 2} {
		if factor*step <= span {
			step *= factor
			break
		}
	}
	for i := math.Ceil(low / step); i*step <= high; i++ {
		ticks = append(ticks, plot.Tick{Value: i * step, Label: number.Digits(3).Format(i * step)})
	}
	return ticks
})
