package plots

import (
	"image"
	"image/color"
	"math"

	"gonum.org/v1/plot"
	"gonum.org/v1/plot/plotter"
)

// shades run from near to far. Their lightness rises steadily, so they need no colour vision.
var shades = []color.RGBA{{8, 29, 88, 255}, {34, 94, 168, 255}, {65, 182, 196, 255}, {199, 233, 180, 255}, {255, 255, 229, 255}}

// shade returns the colour that is a share of the way from near to far.
func shade(share float64) color.RGBA {
	at := min(max(share, 0), 1) * float64(len(shades)-1)
	k := min(int(at), len(shades)-2)
	mix := func(a, b uint8) uint8 {
		return uint8(math.Round(float64(a) + float64((float64(at)-float64(k))*(float64(b)-float64(a)))))
	}
	a, b := shades[k], shades[k+1]
	return color.RGBA{mix(a.R, b.R), mix(a.G, b.G), mix(a.B, b.B), 255}
}

// shadeKey shows what the shades mean, given the values at their two ends.
func shadeKey(name string, near, far float64) *plot.Plot {
	const steps, across = 256, 16
	img := image.NewRGBA(image.Rect(0, 0, across, steps))
	for y := range steps {
		share := float64(y) / (steps - 1)
		if far > near {
			share = 1 - share
		}
		for x := range across {
			img.SetRGBA(x, y, shade(share))
		}
	}
	key := newPlot()
	key.Add(plotter.NewImage(img, 0, min(near, far), 1, max(near, far)))
	key.HideX()
	key.X.Padding, key.Y.Padding = 0, 0
	key.Y.Label.Text, key.Y.Tick.Marker = name, roundTicks
	return key
}
