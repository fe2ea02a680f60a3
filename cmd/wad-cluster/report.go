package main

import (
	"fmt"
	"math"
	"strconv"
	"strings"

	"wad/cmd/internal/clusterplot"
	"wad/cmd/internal/matrixin"
	"wad/cmd/internal/output"
	"wad/lib/cluster"
)

// weakSilhouette is Kaufman and Rousseeuw's bound for finding no substantial structure.
const weakSilhouette = 0.25

type result struct {
	*matrixin.Input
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

// report writes all the outputs before it gives any its name, so that a failure replaces none.
func (c *command) report(r *result, files outputs) error {
	t, err := r.count()
	if err != nil {
		return err
	}
	c.writeTable(files.table, r)
	if err := files.table.Flush(); err != nil {
		return err
	}
	if files.summary != nil {
		c.writeSummary(files.summary, r, t)
		if err := files.summary.Flush(); err != nil {
			return err
		}
	}
	if files.plot != nil {
		picture := clusterplot.Picture{
			IDs: r.Firsts(), Records: len(r.IDs), Distances: r.Distances,
			Settings: r.Settings, Clustering: r.Clustering, Scores: r.scores,
		}
		if err := picture.Save(files.plot); err != nil {
			return err
		}
	}
	if files.summary != nil {
		if err := files.summary.Commit(); err != nil {
			return err
		}
	}
	if err := files.table.Commit(); err != nil {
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

// remark prints the warnings about the result, and the line of settings and counts.
func (c *command) remark(r *result, t tally) {
	if len(r.IDs) == 0 {
		return
	}
	clusters := len(r.Medoids)
	switch {
	case r.unseparated && clusters == 1:
		c.Warn("no setting gives two clusters, so the result is one cluster; the structure is weak or absent")
	case r.unseparated:
		c.Warn("no setting gives even one cluster, so every record is noise")
	case clusters < 2:
		c.Warn("the structure is weak: these settings give fewer than two clusters")
	case r.OverallSilhouette < weakSilhouette:
		warning := fmt.Sprintf("the structure is weak: the mean silhouette, with noise as 0, is %.3g (under %v)", r.OverallSilhouette, weakSilhouette)
		if !math.IsInf(r.MaxDist, 1) {
			warning += fmt.Sprintf("; unlisted pairs count as only %v, so a larger --max-dist may show more", r.MaxDist)
		}
		c.Warn(warning)
	}
	note := fmt.Sprintf("eps %s, min-samples %d (%s): %s, %s, %d noise", r.exactEps(), r.MinSamples, r.method,
		clusterplot.Count(len(r.IDs), "record"), clusterplot.Count(clusters, "cluster"), t.noise)
	if clusters >= 2 {
		note += fmt.Sprintf(", silhouette %.3f", r.Silhouette)
	}
	if c.Labels != "" {
		note += fmt.Sprintf(", ARI %.3f, NMI %.3f", t.ari, t.nmi)
	}
	c.Notef("%s", note)
}
