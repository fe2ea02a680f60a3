package matrix

import (
	"context"
	"math"

	"wad/lib/distance"
	"wad/lib/internal/edit"
	"wad/lib/internal/kmerjs"
	"wad/lib/internal/symbols"
)

// pairEngine computes one pair at a time, having prepared each column once where that helps.
type pairEngine struct {
	columns [][]byte
	options distance.Options

	prepared int       // how many columns are
	decoded  [][]int32 // for the edit distances
	kmers    *kmerjs.Table
	profiles []kmerjs.Profile
}

// newPairEngine returns an engine for what the panels cannot measure.
func newPairEngine(columns [][]byte, o distance.Options) engine {
	if e := newMotifEngine(columns, o); e != nil {
		return e
	}
	e := &pairEngine{columns: columns, options: o}
	if o.Metric == distance.KmerJS {
		e.kmers = kmerjs.NewTable(o.K)
	}
	return e
}

func (e *pairEngine) prepare(ctx context.Context) error {
	var buf []int32
	for ; e.prepared < len(e.columns) && ctx.Err() == nil; e.prepared++ {
		switch s := e.columns[e.prepared]; e.options.Metric {
		case distance.KmerJS:
			buf = symbols.Decode(buf, s, e.options.Unicode)
			e.profiles = append(e.profiles, e.kmers.Add(buf))
		case distance.Levenshtein, distance.Damerau, distance.LCS:
			buf = symbols.Decode(buf, s, e.options.Unicode)
			e.decoded = append(e.decoded, append([]int32(nil), buf...))
		case distance.WAD, distance.KmerAngle:
		}
	}
	return ctx.Err()
}

func (e *pairEngine) rower(int) rower { return &pairRower{pairEngine: e, linear: newLinear(e.options)} }

type pairRower struct {
	*pairEngine
	linear  linear
	query   []int32
	pattern edit.Pattern
}

func (p *pairRower) fill(ctx context.Context, rows []row) error {
	for _, r := range rows {
		to := p.from(r.seq)
		for c := r.from; c < len(r.cells); c += edit.Lanes {
			if err := ctx.Err(); err != nil {
				return err
			}
			to(c, r.cells[c:min(c+edit.Lanes, len(r.cells))])
		}
	}
	return nil
}

// measurer fills up to edit.Lanes cells with the distances to the columns from first on.
type measurer func(first int, cells []float64)

func (p *pairRower) from(seq []byte) measurer {
	metric := p.options.Metric
	if metric == distance.WAD || metric == distance.KmerAngle {
		return oneByOne(func(c int) float64 { return p.linear.distance(seq, p.columns[c]) })
	}
	p.query = symbols.Decode(p.query, seq, p.options.Unicode)
	if metric == distance.KmerJS {
		profile := p.kmers.Lookup(p.query)
		return oneByOne(func(c int) float64 { return kmerjs.Distance(profile, p.profiles[c]) })
	}
	p.pattern.Set(p.query)
	switch metric {
	case distance.Levenshtein:
		return p.byLanes(p.pattern.Levenshteins)
	case distance.LCS:
		return p.byLanes(p.pattern.LCSs)
	default:
		return oneByOne(func(c int) float64 { return float64(p.pattern.Damerau(p.decoded[c])) })
	}
}

func oneByOne(to func(column int) float64) measurer {
	return func(first int, cells []float64) {
		for i := range cells {
			cells[i] = to(first + i)
		}
	}
}

func (p *pairRower) byLanes(to func(*[edit.Lanes][]int32) [edit.Lanes]int) measurer {
	var texts [edit.Lanes][]int32
	return func(first int, cells []float64) {
		clear(texts[copy(texts[:], p.decoded[first:]):])
		distances := to(&texts)
		for i := range cells {
			cells[i] = float64(distances[i])
		}
	}
}

// linear is a Comparer for options and strings that have been checked, so that the only error
// left is an overflow. That becomes +Inf, since the other strand may yet be finite.
type linear struct{ comparer *distance.Comparer }

func newLinear(checked distance.Options) linear {
	comparer, _ := distance.NewComparer(checked)
	return linear{comparer}
}

func (l linear) distance(s, t []byte) float64 {
	d, err := l.comparer.Distance(s, t)
	if err != nil {
		return math.Inf(1)
	}
	return d
}
