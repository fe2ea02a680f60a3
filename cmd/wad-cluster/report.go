package main

import (
	"math"
	"strconv"
	"strings"

	"wad/cmd/internal/formats/matrixio"
	"wad/cmd/internal/output"
	"wad/cmd/internal/output/plots"
	"wad/cmd/internal/output/results"
	"wad/lib/cluster"
)

type result struct {
	*matrixio.Input
	tuning
	*cluster.Clustering
	truth []string // nil without --labels
}

// tally counts records, whatever their weights. What is unknown is NaN.
type tally struct {
	noise    int
	ari, nmi float64
}

func (r *result) count() (t tally, err error) {
	found := make([]int, len(r.IDs))
	for i, point := range r.Points {
		if found[i] = r.Labels[point]; found[i] == cluster.Noise {
			t.noise++
		}
	}
	t.ari, t.nmi = math.NaN(), math.NaN()
	if len(r.truth) > 0 {
		t.ari, t.nmi, err = cluster.Agreement(found, r.truth)
	}
	return t, err
}

// pointLabels returns the true label of each point's first record, or nil.
func (r *result) pointLabels() (labels []string) {
	for i, label := range r.truth {
		if r.Points[i] == len(labels) {
			labels = append(labels, label)
		}
	}
	return labels
}

func (c *command) report(r *result, files *results.Files) error {
	t, err := r.count()
	if err != nil {
		return err
	}
	c.writeTable(files.Table, r)
	if files.Summary != nil {
		c.writeSummary(files.Summary, r, t)
	}
	err = files.Commit(func(file *plots.File) error {
		return plots.Picture{
			IDs: r.Firsts(), Records: len(r.IDs), Distances: r.Distances,
			Settings: r.Settings, Clustering: r.Clustering, Scores: r.scores, Truth: r.pointLabels(),
		}.Save(file)
	})
	if err != nil {
		return err
	}
	c.remark(r, t)
	return nil
}

func writeRow(out *output.File, cells ...string) {
	out.WriteString(strings.Join(cells, "\t"))
	out.WriteByte('\n')
}

func (c *command) writeTable(out *output.File, r *result) {
	header := []string{"id", "cluster", "role", "medoid"}
	if c.Labels != "" {
		header = append(header, "label")
	}
	if !c.NoHeader {
		writeRow(out, header...)
	}
	firsts := r.Firsts()
	var cells []string
	for i, id := range r.IDs {
		point := r.Points[i]
		label, role, medoid := r.Labels[point], "noise", id
		if label != cluster.Noise {
			role, medoid = "border", firsts[r.Medoids[label]]
		}
		if r.Core[point] {
			role = "core"
		}
		cells = append(cells[:0], id, strconv.Itoa(label), role, medoid)
		if c.Labels != "" {
			cells = append(cells, r.truth[i])
		}
		writeRow(out, cells...)
	}
}

// exactEps ignores --digits, since eps must read back as itself.
func (r *result) exactEps() string { return strconv.FormatFloat(r.Eps, 'g', -1, 64) }

func (c *command) writeSummary(out *output.File, r *result, t tally) {
	if !c.NoHeader {
		writeRow(out, "n", "eps", "min_samples", "clusters", "noise_fraction", "silhouette", "ari", "nmi")
	}
	format := func(x float64) string {
		if math.IsNaN(x) {
			return "NA"
		}
		return c.Digits.Format(x)
	}
	n := len(r.IDs)
	eps, minSamples, silhouette := r.exactEps(), strconv.Itoa(r.MinSamples), format(r.Silhouette)
	if n == 0 {
		if silhouette = "NA"; !c.Given("eps") {
			eps, minSamples = "NA", "NA"
		}
	}
	writeRow(out, strconv.Itoa(n), eps, minSamples, strconv.Itoa(len(r.Medoids)),
		format(float64(t.noise)/float64(n)), silhouette, format(t.ari), format(t.nmi))
}
