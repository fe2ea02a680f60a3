package clusterplot

import (
	"cmp"
	"fmt"
	"image"
	"image/color"
	"math"
	"slices"

	"gonum.org/v1/plot"
	"gonum.org/v1/plot/plotter"

	"wad/cmd/internal/chart"
	"wad/lib/cluster"
)

const (
	mostCells = 600 // a side; beyond that a cell is the mean of several pairs
	pixels    = 1200
	strip     = 24 // pixels of the bands that mark the clusters
	gutter    = 8
	mostNamed = 40 // records whose ids are shown
)

// shades run from near to far. Their lightness rises steadily, so they need no colour vision.
var shades = []color.RGBA{{8, 29, 88, 255}, {34, 94, 168, 255}, {65, 182, 196, 255}, {199, 233, 180, 255}, {255, 255, 229, 255}}

var noiseGrey = color.Gray{Y: 190}

func shade(share float64) color.RGBA {
	at := share * float64(len(shades)-1)
	k := min(int(at), len(shades)-2)
	mix := func(a, b uint8) uint8 {
		return uint8(math.Round(float64(a) + float64((float64(at)-float64(k))*(float64(b)-float64(a)))))
	}
	a, b := shades[k], shades[k+1]
	return color.RGBA{mix(a.R, b.R), mix(a.G, b.G), mix(a.B, b.B), 255}
}

// heatMap returns the matrix and the key to its shades.
func (p Picture) heatMap(file *chart.File) (heat, key *plot.Plot) {
	heat = chart.New()
	heat.Title.Padding, heat.X.Label.Padding = titleGap, titleGap
	n := len(p.IDs)
	heat.Title.Text = Count(p.Records, "record")
	if n < p.Records {
		heat.Title.Text += fmt.Sprintf(" (%d distinct)", n)
	}
	heat.Title.Text += ", " + Count(len(p.Clustering.Medoids), "cluster")
	if n == 0 {
		heat.HideAxes()
		return heat, shadeKey(0, 1)
	}

	order := clusterOrder(p.Clustering.Labels)
	cells, bottom, top := p.cells(order)
	side := float64(n)
	edge := side * (strip + gutter) / pixels
	heat.Add(plotter.NewImage(p.paint(order, cells), -edge, 0, side, side+edge))
	heat.X.Padding, heat.Y.Padding = 0, 0
	heat.X.Width, heat.Y.Width = 0, 0
	heat.X.Label.Text = "records by cluster; a band marks each cluster, grey is noise"
	var across, down plot.ConstantTicks
	if n <= mostNamed {
		for place, point := range order {
			down = append(down, plot.Tick{Value: side - float64(place) - 0.5, Label: file.Label(p.IDs[point], 18)})
		}
		heat.Y.Tick.Label.Font.Size = 8
	} else {
		across = chart.RoundTicks(0, side)
		for k := range across {
			across[k].Label = fmt.Sprintf("%.0f", across[k].Value)
			down = append(down, plot.Tick{Value: side - across[k].Value, Label: across[k].Label})
		}
	}
	heat.X.Tick.Marker, heat.Y.Tick.Marker = across, down
	return heat, shadeKey(bottom, top)
}

// clusterOrder lists the points cluster by cluster, and the noise last.
func clusterOrder(labels []int) []int {
	order := make([]int, len(labels))
	for i := range order {
		order[i] = i
	}
	slices.SortStableFunc(order, func(i, j int) int { return cmp.Compare(uint(labels[i]), uint(labels[j])) })
	return order
}

// cells returns the least and the largest mean distance of a cell, and each cell's place between them.
func (p Picture) cells(order []int) (cells [][]float64, bottom, top float64) {
	n := len(order)
	side := min(n, mostCells)
	cellOf, members := make([]int, n), make([]float64, side)
	for place, point := range order {
		cellOf[point] = place * side / n
		members[cellOf[point]]++
	}
	// Summing how far each pair falls short of the ceiling leaves the unlisted pairs at it.
	ceiling := cmp.Or(p.Distances.Ceiling(), 1)
	shortfall := make([]float64, side*side)
	for pair := range p.Distances.Pairs() {
		shortfall[cellOf[pair.I]*side+cellOf[pair.J]] += 1 - pair.Distance/ceiling
	}
	cells, bottom = make([][]float64, side), 1
	for a := range cells {
		cells[a] = make([]float64, side)
		for b := range cells[a] {
			sum := shortfall[a*side+b] + shortfall[b*side+a]
			if a == b {
				sum += members[a]
			}
			cells[a][b] = max(0, 1-sum/(members[a]*members[b]))
			bottom, top = min(bottom, cells[a][b]), max(top, cells[a][b])
		}
	}
	if top == bottom {
		bottom, top = 0, 1
	}
	for _, row := range cells {
		for b := range row {
			row[b] = (row[b] - bottom) / (top - bottom)
		}
	}
	return cells, bottom * ceiling, top * ceiling
}

// paint draws the cells large, since viewers blur an image that they enlarge.
func (p Picture) paint(order []int, cells [][]float64) image.Image {
	const offset = strip + gutter
	img := image.NewRGBA(image.Rect(0, 0, offset+pixels, offset+pixels))
	for i := range img.Pix {
		img.Pix[i] = 255
	}
	for y := range pixels {
		var band color.Color = noiseGrey
		if label := p.Clustering.Labels[order[y*len(order)/pixels]]; label != cluster.Noise {
			band = chart.Colours[label%len(chart.Colours)]
		}
		for x := range strip {
			img.Set(x, offset+y, band)
			img.Set(offset+y, x, band)
		}
		row := cells[y*len(cells)/pixels]
		for x := range pixels {
			img.SetRGBA(offset+x, offset+y, shade(row[x*len(row)/pixels]))
		}
	}
	return img
}

func shadeKey(bottom, top float64) *plot.Plot {
	const steps, across = 256, 16
	img := image.NewRGBA(image.Rect(0, 0, across, steps))
	for y := range steps {
		for x := range across {
			img.SetRGBA(x, y, shade(1-float64(y)/(steps-1)))
		}
	}
	key := chart.New()
	key.Add(plotter.NewImage(img, 0, bottom, 1, top))
	key.HideX()
	key.X.Padding, key.Y.Padding = 0, 0
	key.Y.Label.Text, key.Y.Tick.Marker = "distance", chart.RoundTicks
	return key
}
