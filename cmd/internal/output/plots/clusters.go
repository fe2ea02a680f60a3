package plots

import (
	"fmt"
	"slices"

	"wad/cmd/internal/formats/number"
	"wad/lib/cluster"
)

// mostNamed is how many records can have their ids shown.
const mostNamed = 40

// Picture is the picture of wad-cluster: the matrix as a heat map, the clusters' sizes and the tuner's scores.
type Picture struct {
	IDs        []string // of the points
	Records    int      // more than the points if some are copies
	Distances  *cluster.Distances
	Settings   cluster.Settings
	Clustering *cluster.Clustering
	Scores     Scores
	Truth      []string // the true label of each point, or nil
}

// Save draws the picture and finishes the file.
func (p Picture) Save(file *File) error {
	sizes, noise, members := make([]int, len(p.Clustering.Medoids)), 0, "records"
	for _, label := range p.Clustering.Labels {
		if label == cluster.Noise {
			noise++
		} else {
			sizes[label]++
		}
	}
	if len(p.IDs) < p.Records {
		members = "distinct records"
	}
	return p.heatMap().save(file, sizesPanel(sizes, noise, "cluster", members), p.Scores.panel(p.Settings))
}

func (p Picture) heatMap() heatMap {
	m := heatMap{title: number.Count(p.Records, "record"), unit: "cluster"}
	if len(p.IDs) < p.Records {
		m.title += fmt.Sprintf(" (%d distinct)", len(p.IDs))
	}
	m.title += ", " + number.Count(len(p.Clustering.Medoids), "cluster")
	if len(p.IDs) == 0 {
		return m
	}
	members := p.members()
	order := slices.Concat(members...)
	cells, near, far := p.cells(order)
	m.cells, m.key = cells, shadeKey("distance", near, far)
	m.caption = "records by cluster, with like clusters side by side"
	var truth []map[string]int
	for _, points := range members {
		m.blocks = append(m.blocks, block{number: p.Clustering.Labels[points[0]], rows: len(points), size: len(points)})
		if p.Truth != nil {
			counts := map[string]int{}
			for _, point := range points {
				counts[p.Truth[point]]++
			}
			truth = append(truth, counts)
		}
	}
	m.makeups = makeups(truth)
	if len(order) <= mostNamed {
		for _, point := range order {
			m.rowNames = append(m.rowNames, p.IDs[point])
		}
	}
	return m
}
