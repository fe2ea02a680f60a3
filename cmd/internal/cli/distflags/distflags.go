// Package distflags turns the flags that choose a distance into the library's options.
package distflags

import (
	"errors"
	"fmt"
	"slices"

	"wad/cmd/internal/cli"
	"wad/lib/distance"
)

// Flags choose any of the metrics.
type Flags struct {
	Metric string `short:"m" default:"wad" choices:"wad,kmer-angle,kmer-js,levenshtein,damerau,lcs" placeholder:"NAME" group:"Distance:" help:"Which distance: wad (default), kmer-angle, kmer-js, levenshtein, damerau or lcs."`
	K      int    `short:"k" placeholder:"K" group:"Distance:" help:"The k-mer length of kmer-angle and kmer-js (default: 4)."`
	WADFlags
}

// WADFlags shape the weighted angle distance. A tool that takes a list of ρ says so in the kong
// variable rho_list.
type WADFlags struct {
	Rho         []float64 `short:"r" sep:"none" placeholder:"R" group:"Distance:" help:"Weigh the angle between n-gram counts by R^n (default: 0.6).${rho_list=}"`
	MaxN        int       `placeholder:"N" group:"Distance:" help:"Sum only n up to N (default: every n, exactly)."`
	Weights     []float64 `placeholder:"W1,W2" group:"Distance:" help:"Weights for n = 1, 2, ... in place of R^n."`
	Counts      string    `choices:"raw,sqrt" placeholder:"KIND" group:"Distance:" help:"How n-grams count: raw (default), or sqrt so that a long repeat does not drown its flanks."`
	BothStrands bool      `group:"Distance:" help:"Also try the reverse complement, and take the nearer. Unoriented reads need this."`
	Periodic    string    `choices:"all,ref" placeholder:"WHICH" group:"Distance:" help:"Read sequences as motifs repeated for ever: all, or ref for only the second of a pair. Needs R below 1."`
}

// Options checks the flags. Of a list of ρ, the options hold the first.
func (f *Flags) Options(common *cli.Flags, unicode bool) (distance.Options, error) {
	metric := distance.Metric(f.Metric)
	usesK := metric == distance.KmerAngle || metric == distance.KmerJS
	switch {
	case common.Given("k") && !usesK:
		return distance.Options{}, cli.Usagef("-k is for --metric kmer-angle and kmer-js, not %s", metric)
	case common.Given("k") && f.K < 1:
		return distance.Options{}, cli.Usagef("-k must be at least 1, not %d", f.K)
	case metric == distance.WAD:
		return f.WADFlags.Options(common, unicode)
	}
	for _, name := range []string{"rho", "max-n", "weights", "counts", "periodic"} {
		if common.Given(name) {
			return distance.Options{}, cli.Usagef("--%s is for --metric wad, not %s", name, metric)
		}
	}
	return distance.Options{Metric: metric, K: f.K, BothStrands: f.BothStrands, Unicode: unicode}.WithDefaults(), nil
}

// Options checks the flags. Of a list of ρ, the options hold the first.
func (f *WADFlags) Options(common *cli.Flags, unicode bool) (distance.Options, error) {
	o := distance.Options{MaxN: f.MaxN, Weights: f.Weights, BothStrands: f.BothStrands, Unicode: unicode}
	if len(f.Rho) > 0 {
		o.Rho = f.Rho[0]
	}
	if f.Counts == "sqrt" {
		o.Counts = distance.Sqrt
	}
	switch f.Periodic {
	case "all":
		o.Periodic = distance.PeriodicAll
	case "ref":
		o.Periodic = distance.PeriodicRef
	}
	return o.WithDefaults(), f.check(common)
}

func (f *WADFlags) check(common *cli.Flags) error {
	for _, rho := range f.Rho {
		switch {
		case rho <= 0:
			return cli.Usagef("--rho must be above 0, not %v", rho)
		case rho >= 1 && f.Periodic != "":
			return cli.Usagef("--periodic needs --rho below 1, not %v", rho)
		}
	}
	switch {
	case common.Given("max-n") && f.MaxN < 1:
		return cli.Usagef("--max-n must be at least 1, not %d", f.MaxN)
	case f.Weights == nil:
		return nil
	case f.Rho != nil:
		return cli.Usagef("--weights takes the place of --rho: give only one of them")
	case slices.Min(f.Weights) < 0 || slices.Max(f.Weights) == 0:
		return cli.Usagef("--weights must be at least 0, and not all 0")
	}
	return nil
}

// OneRho refuses a list of ρ.
func (f *WADFlags) OneRho() error {
	if len(f.Rho) > 1 {
		return cli.Usagef("--rho takes one value here, with a decimal point; only wad-pair takes a list")
	}
	return nil
}

// Advise adds the flag that mends an error of the library, if there is one.
func (f *WADFlags) Advise(err error) error {
	switch {
	case !errors.Is(err, distance.ErrOverflow):
		return err
	case f.Weights != nil:
		return fmt.Errorf("%w: use smaller --weights", err)
	}
	return fmt.Errorf("%w: lower --rho, or cut the sum short with --max-n", err)
}
