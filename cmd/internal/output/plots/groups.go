package plots

import (
	"fmt"
	"math"

	"wad/cmd/internal/formats/number"

	"gonum.org/v1/plot"
	"gonum.org/v1/plot/plotter"
	"gonum.org/v1/plot/vg/draw"
)

// MostMapped is how many groups, the largest, the map of [Groups] shows.
const MostMapped = 300

// mostWritten is how many groups leave room to write the similarity in each cell.
const mostWritten = 14

// Groups is the picture of wad-group: a map of the groups, their sizes, and the score of each cut.
type Groups struct {
	Sizes []int // the reads of each group, by its number; the largest is first
	Noise int   // the reads in no group
	// Similarity is the mean similarity, from 0 to 1, between two groups, or within one.
	// It is asked once for each a ≤ b < min(len(Sizes), MostMapped).
	Similarity func(a, b int) float64
	Cuts       []float64        // those tried, in rising or falling order; there may be none
	Scores     []float64        // of each cut, or NaN
	Cut        float64          // the one used
	Truth      []map[string]int // each group's counts of true labels, or nil
}

// Save draws the picture and finishes the file.
func (g Groups) Save(file *File) error {
	return g.heatMap().save(file, sizesPanel(g.Sizes, g.Noise, "group", "reads"), g.scoresPanel())
}

func (g Groups) heatMap() heatMap {
	reads := g.Noise
	for _, size := range g.Sizes {
		reads += size
	}
	m := heatMap{
		title:   fmt.Sprintf("%s, %s, %d noise", number.Count(reads, "read"), number.Count(len(g.Sizes), "group"), g.Noise),
		caption: "a row and a column for each group, with like groups side by side",
		unit:    "group",
		key:     shadeKey("mean similarity", 1, 0),
	}
	n := min(len(g.Sizes), MostMapped)
	if n < len(g.Sizes) {
		m.caption = fmt.Sprintf("a row and a column for each of the %d largest groups, with like groups side by side", n)
	}
	similarity := make([][]float64, n)
	for b := range n {
		similarity[b] = make([]float64, n)
		for a := range b + 1 {
			if s := g.Similarity(a, b); !math.IsNaN(s) {
				similarity[a][b], similarity[b][a] = s, s
			}
		}
	}
	if n <= mostWritten {
		m.cellText = func(cell float64) string { return fmt.Sprintf("%.2f", 1-cell) }
	}
	order, byNumber := likeBesideLike(similarity), makeups(g.Truth)
	for _, a := range order {
		row := make([]float64, n)
		for place, b := range order {
			row[place] = 1 - similarity[a][b]
		}
		m.cells = append(m.cells, row)
		m.blocks = append(m.blocks, block{number: a, rows: 1, size: g.Sizes[a]})
		if byNumber != nil {
			m.makeups = append(m.makeups, byNumber[a])
		}
	}
	return m
}

func (g Groups) scoresPanel() *plot.Plot {
	p := newPlot()
	p.Title.Text = fmt.Sprintf("cut at similarity %.6g", g.Cut)
	p.X.Label.Text, p.Y.Label.Text = "similarity of the cut (higher is finer)", "score"
	p.X.Tick.Marker, p.Y.Tick.Marker = roundTicks, roundTicks
	var points, used plotter.XYs
	bottom, top := 0.0, 1.0
	for k, score := range g.Scores {
		if math.IsNaN(score) {
			continue
		}
		points = append(points, plotter.XY{X: g.Cuts[k], Y: score})
		bottom, top = min(bottom, score), max(top, score)
		if g.Cuts[k] == g.Cut {
			used = plotter.XYs{{X: g.Cut, Y: score}}
		}
	}
	p.Add(upright(g.Cut, bottom, top), ring(used))
	if points != nil {
		p.Add(&plotter.Line{XYs: points, LineStyle: draw.LineStyle{Color: colours[0], Width: 1.3}})
	}
	p.X.Min, p.X.Max, p.Y.Min, p.Y.Max = 0, 1, bottom, top
	return p
}
