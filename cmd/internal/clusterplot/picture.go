// Package clusterplot draws the picture of wad-cluster: the matrix in cluster order, beside the
// tuner's score against eps.
package clusterplot

import (
	"fmt"

	"gonum.org/v1/plot"
	"gonum.org/v1/plot/vg"
	"gonum.org/v1/plot/vg/draw"

	"wad/cmd/internal/chart"
	"wad/lib/cluster"
)

// The layout, in points.
const (
	width, height = 900, 470
	margin        = 12
	titleGap      = 4
	mapEnd        = 460
	keyEnd        = 530
)

// Picture is all that is drawn.
type Picture struct {
	IDs        []string // of the points
	Records    int      // more than the points if some are copies
	Distances  *cluster.Distances
	Settings   cluster.Settings
	Clustering *cluster.Clustering
	Scores     Scores
}

// Save draws the picture and finishes the file.
func (p Picture) Save(file *chart.File) error {
	heat, key := p.heatMap(file)
	scores := p.Scores.panel(p.Settings)
	return file.Save(width, height, func(page draw.Canvas) {
		column := func(from, to vg.Length) draw.Canvas { return draw.Crop(page, from, to-width, margin, -margin) }
		area := squared(heat, column(margin, mapEnd))
		heat.Draw(area)
		cells, beside := heat.DataCanvas(area), column(mapEnd+margin, keyEnd)
		beside.Min.Y, beside.Max.Y = cells.Min.Y, cells.Max.Y
		key.Draw(beside)
		scores.Draw(column(keyEnd+2*margin, width-2*margin))
	})
}

// squared trims an area so that the plot's data fill a square.
func squared(p *plot.Plot, area draw.Canvas) draw.Canvas {
	size := p.DataCanvas(area).Size()
	if size.X > size.Y {
		return draw.Crop(area, size.X-size.Y, 0, 0, 0)
	}
	return draw.Crop(area, 0, 0, size.Y-size.X, 0)
}

// Count spells a number of things.
func Count(n int, thing string) string {
	if n != 1 {
		thing += "s"
	}
	return fmt.Sprint(n, " ", thing)
}
