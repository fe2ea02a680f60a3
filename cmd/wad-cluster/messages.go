package main

import (
	"fmt"
	"math"

	"wad/cmd/internal/formats/number"
	"wad/cmd/internal/formats/recordid"
)

const (
	// weakSilhouette is Kaufman and Rousseeuw's bound for finding no substantial structure.
	weakSilhouette = 0.25
	// One doubtful cluster in this many draws a warning. Good results on many loci have a few.
	doubtfulOneIn = 5

	tryGroup = "for sequencing reads, wad-group is more reliable"
)

func (c *command) hintAtSizes(ids []string) {
	if c.Sizes {
		return
	}
	for _, id := range ids {
		if size, _, _ := recordid.Size(id); size > 1 {
			c.Warn(fmt.Sprintf("ids such as %.60q hold abundances, but each record counts once; pass --sizes to use them", id))
			return
		}
	}
}

// remark prints the warning about the result, and the line of settings and counts.
func (c *command) remark(r *result, t tally) {
	if len(r.IDs) == 0 {
		return
	}
	if warning := r.warning(); warning != "" {
		c.Warn(warning)
	}
	clusters := len(r.Medoids)
	note := fmt.Sprintf("eps %s, min-samples %d (%s): %s, %s, %d noise", r.exactEps(), r.MinSamples, r.method,
		number.Count(len(r.IDs), "record"), number.Count(clusters, "cluster"), t.noise)
	if clusters >= 2 {
		note += fmt.Sprintf(", silhouette %.3f", r.Silhouette)
		if t.noise > 0 {
			note += " without the noise"
		}
	}
	if c.Labels != "" {
		note += fmt.Sprintf(", ARI %.3f, NMI %.3f", t.ari, t.nmi)
	}
	c.Notef("%s", note)
}

// warning gives the chief reason to distrust the result, if there is one.
func (r *result) warning() string {
	clusters := len(r.Medoids)
	switch {
	case r.LowCeiling:
		return fmt.Sprintf("the list's threshold of %v may be too low to tune on, since it hides the gaps between clusters; "+
			"raise wad-matrix --max-dist to twice the eps or more, or give --eps; %s", r.MaxDist, tryGroup)
	case r.auto && !r.Separated && clusters == 1:
		return "no setting gives two clusters that stand apart, so the result is one cluster; " +
			"the records may be variants of one sequence, or all unrelated, and wad-group can tell which"
	case r.auto && clusters == 0:
		return "no setting gives even one cluster, so every record is noise"
	case clusters < 2:
		return "the structure is weak: these settings give fewer than two clusters"
	case r.OverallSilhouette < weakSilhouette:
		warning := fmt.Sprintf("the structure is weak: the mean silhouette of all records, with noise as 0, is %.3g (under %v)",
			r.OverallSilhouette, weakSilhouette)
		if !math.IsInf(r.MaxDist, 1) {
			return warning + fmt.Sprintf("; unlisted pairs count as only %v, so a larger --max-dist may show more", r.MaxDist)
		}
		return warning + "; " + tryGroup
	case r.Doubtful*doubtfulOneIn >= clusters:
		return fmt.Sprintf("%d of the %d clusters may be only noise, since they hardly stand apart from what is around them; %s",
			r.Doubtful, clusters, tryGroup)
	}
	return ""
}
