package distance

import (
	"errors"
	"fmt"
	"math"
	"slices"
	"unicode/utf8"
)

// Metric names a distance.
type Metric string

// The metrics. The zero Metric means WAD.
const (
	WAD         Metric = "wad"         // the weighted angle distance
	KmerAngle   Metric = "kmer-angle"  // θ_K alone
	KmerJS      Metric = "kmer-js"     // the square root of the base-2 Jensen–Shannon divergence of K-mers
	Levenshtein Metric = "levenshtein" // insertions, deletions and substitutions
	Damerau     Metric = "damerau"     // those and transpositions, unrestricted
	LCS         Metric = "lcs"         // the longer length less the longest common subsequence
)

// Counts says which vectors the angles are taken between.
type Counts int

const (
	// Raw takes the n-gram counts as they are, as the paper does.
	Raw Counts = iota
	// Sqrt takes their square roots, so that a long repeat does not drown its flanks. Each angle
	// is then within 1e-7 of the true one.
	Sqrt
)

// Periodic says which strings stand for a motif repeated for ever.
type Periodic int

// The strings that are motifs: none, both, or only the second. An empty motif is the empty string.
const (
	Finite Periodic = iota
	PeriodicAll
	PeriodicRef
)

// What the zero values of Options.Rho and Options.K mean.
const (
	DefaultRho = 0.6
	DefaultK   = 4
)

// MaxLength is the most bytes that a string may have.
const MaxLength = 1_000_000_000

// ErrOverflow reports a distance too large for a float64, as ρ > 1 gives on long strings.
var ErrOverflow = errors.New("the distance overflows")

// Options choose a distance. The zero value is d_ρ at DefaultRho, over bytes. A field that the
// metric does not use must be left zero.
type Options struct {
	Metric Metric

	// For WAD.
	Rho      float64   // any finite ρ > 0
	MaxN     int       // sum only n ≤ MaxN; 0 means every n
	Weights  []float64 // for n = 1, 2, … in place of ρⁿ; finite, ≥ 0 and not all 0
	Counts   Counts
	Periodic Periodic // needs ρ < 1, or Weights

	// K is the k-mer length of KmerAngle and KmerJS.
	K int

	// BothStrands takes the smaller of the distances to the second string and to its reverse
	// complement, with IUPAC codes, after reading U as T in both strings.
	BothStrands bool
	// Unicode makes a symbol a code point of UTF-8 text, not a byte.
	Unicode bool
}

// WithDefaults returns o with the defaults that its metric uses filled in.
func (o Options) WithDefaults() Options {
	if o.Metric == "" {
		o.Metric = WAD
	}
	if o.Metric == WAD && o.Rho == 0 && len(o.Weights) == 0 {
		o.Rho = DefaultRho
	}
	if o.usesK() && o.K == 0 {
		o.K = DefaultK
	}
	return o
}

func (o Options) usesK() bool { return o.Metric == KmerAngle || o.Metric == KmerJS }

// Validate reports the first field that is out of range, or that the metric would ignore.
func (o Options) Validate() error {
	o = o.WithDefaults()
	switch {
	case !slices.Contains([]Metric{WAD, KmerAngle, KmerJS, Levenshtein, Damerau, LCS}, o.Metric):
		return fmt.Errorf("unknown metric %q", o.Metric)
	case o.K != 0 && !o.usesK():
		return fmt.Errorf("metric %s has no k", o.Metric)
	case o.K < 0:
		return fmt.Errorf("k must be at least 1, not %d", o.K)
	case o.Metric == WAD:
		return o.validateWAD()
	case o.Rho != 0 || o.MaxN != 0 || len(o.Weights) > 0 || o.Counts != Raw || o.Periodic != Finite:
		return fmt.Errorf("metric %s has no rho, max n, weights, counts or periodic form", o.Metric)
	}
	return nil
}

func (o Options) validateWAD() error {
	switch {
	case o.MaxN < 0:
		return fmt.Errorf("max n must not be negative, not %d", o.MaxN)
	case o.Counts != Raw && o.Counts != Sqrt:
		return fmt.Errorf("unknown kind of counts %d", o.Counts)
	case o.Periodic < Finite || o.Periodic > PeriodicRef:
		return fmt.Errorf("unknown periodic mode %d", o.Periodic)
	case len(o.Weights) == 0:
		return o.validateRho(o.Rho)
	case o.Rho != 0:
		return errors.New("weights take the place of rho: give only one")
	}
	for _, w := range o.Weights {
		if !(w >= 0) || math.IsInf(w, 1) {
			return fmt.Errorf("a weight must be finite and at least 0, not %v", w)
		}
	}
	if slices.Max(o.Weights) == 0 {
		return errors.New("at least one weight must be above 0")
	}
	return nil
}

func (o Options) validateRho(rho float64) error {
	switch {
	case !(rho > 0) || math.IsInf(rho, 1):
		return fmt.Errorf("rho must be finite and above 0, not %v", rho)
	case o.Periodic != Finite && rho >= 1:
		return fmt.Errorf("a periodic distance needs rho below 1, not %v", rho)
	}
	return nil
}

// Check reports why s cannot be compared under o: it is too long, or it is not the UTF-8 that
// Unicode asks for. A periodic comparison unrolls its motifs, so its limit is a fifth of MaxLength.
func (o Options) Check(s []byte) error {
	limit := MaxLength
	if o.Periodic != Finite {
		limit /= 5
	}
	switch {
	case len(s) > limit:
		return fmt.Errorf("a string of %d bytes is over the limit of %d", len(s), limit)
	case o.Unicode && !utf8.Valid(s):
		return errors.New("a string is not valid UTF-8")
	}
	return nil
}
