// Package subsample takes the distinct sequences, and gives those from which the tree is built, with that tree.
//
// It looks at the input in rounds, each several times as large as all before it. After a round it builds
// a tree of what it has taken. A group of that tree which has enough members already is deep, and the
// next round leaves out the reads that fit it. So in a run of a few amplicons the subsample stays small
// and still gains every rare one, and in a run of many loci it grows to hold every read.
package subsample

import (
	"cmp"
	"math"
	"slices"

	"wad/internal/scratch"
	"wad/lib/group/internal/assign"
	"wad/lib/group/internal/compare"
	"wad/lib/group/internal/cut"
	"wad/lib/group/internal/dereplicate"
	"wad/lib/group/internal/graph"
	"wad/lib/group/internal/work"
)

// growth is how many times more reads each round reaches.
const growth = 8

// Options apply to Draw.
type Options struct {
	First      int     // the most distinct sequences that are all taken, in one round
	Similarity float64 // the cut that the user fixed, or 0
	Strands    graph.Strands
	// Reserve is asked before the subsample grows to so many symbols, which adds at least so many bytes.
	Reserve func(symbols, bytes int64) error
}

// Subsample is the reads that were taken, and what became of the others.
type Subsample struct {
	graph.Sample
	IDs []int32 // of its reads, among the distinct sequences
	*graph.Graph
	Scored *cut.Tree

	// Deep holds the deep groups of every round.
	Deep []DeepGroup
	// LeftOut has, for each distinct sequence that was left out, its fit with one of Deep, and else NoFit.
	LeftOut []assign.Fit
}

// A drawer is what the rounds share.
type drawer struct {
	*Subsample
	Options
	pool  *work.Pool
	input *dereplicate.Input
	// leastCut is the lowest cut at which a group may be taken for deep.
	leastCut float64
}

// Draw returns the subsample of the last round.
func Draw(pool *work.Pool, in *dereplicate.Input, o Options) (*Subsample, error) {
	// The rounds tune their own cuts, so that the tuned cut, passed back, meets the same subsample.
	d := &drawer{Options: o, pool: pool, input: in}
	err := d.drawRounds()
	if err == nil && o.Similarity > d.Scored.Tuned && len(d.Deep) > 0 {
		// Reads were left out that only the finer cut tells apart, so start again with that cut.
		d.leastCut = o.Similarity
		err = d.drawRounds()
	}
	return d.Subsample, err
}

// roundEnds returns how many distinct sequences have been looked at after each round.
func roundEnds(all, first int) []int {
	ends := []int{all}
	for ends[0] > first {
		ends = slices.Insert(ends, 0, max(ends[0]/growth, first/2, 1))
	}
	return ends
}

func (d *drawer) drawRounds() error {
	all, from := len(d.input.Distinct), 0
	d.Subsample = &Subsample{LeftOut: slices.Repeat([]assign.Fit{assign.NoFit}, all)}
	for _, to := range roundEnds(all, d.First) {
		var groups []cut.Group
		if from > 0 {
			groups = d.Scored.GroupsAt(max(d.leastCut, d.Scored.Tuned))
			if to < all && d.staysShallow(groups, float64(to)/float64(from)) {
				continue
			}
		}
		deep := slices.DeleteFunc(groups, func(g cut.Group) bool { return !d.isDeep(g) })
		profiles := d.Profiles(deep)
		d.Graph, d.Scored = nil, nil // so that their memory is free for the next

		// The shares of the work that is left are rough: which step is long depends on the input.
		share, before := 0.8*float64(to-from)/float64(max(all-from, 1)), len(d.IDs)
		d.pool.Step(share * float64(memberCount(deep)) / float64(before+1))
		if err := d.addRound(from, to, deep, profiles); err != nil {
			return err
		}
		if err := d.buildTree(share * float64(len(d.IDs)-before+1) / float64(to-from+1)); err != nil {
			return err
		}
		from = to
	}
	return nil
}

// weight is what a read counts for. In full, its witnesses would outweigh all other reads.
func (s *Subsample) weight(id int32) float32 {
	return float32(s.StandsFor[id] * float32(math.Sqrt(float64(s.Witnesses[id]))))
}

// AssignOn returns the strands on which reads are assigned. Whatever the tree found, a read that was not in
// it may be the first from the other strand.
func AssignOn(strands graph.Strands) assign.Strands {
	if strands == graph.PlusStrand {
		return assign.ForwardOnly
	}
	return assign.EitherStrand
}

func memberCount(groups []cut.Group) (count int) {
	for _, g := range groups {
		count += len(g.Members)
	}
	return count
}

func (d *drawer) buildTree(share float64) (err error) {
	d.Graph, err = graph.Build(d.pool, &d.Sample, graph.Options{
		Alphabet: d.input.Alphabet, Strands: d.Strands, Share: share,
		Floor: float32(min(cut.Lowest/2, cmp.Or(d.Similarity, 1))),
	})
	if err != nil {
		return err
	}
	leaves := make([]cut.Leaf, len(d.Reads))
	for i, r := range d.Reads {
		leaves[i] = cut.Leaf{
			Witnesses: d.Witnesses[i], StandsFor: d.StandsFor[i], LogLength: r.LogLength,
			Repeated: d.input.Distinct[d.IDs[i]].Reads > 1, Partial: d.Fidelities[i].Partial,
		}
	}
	d.Scored = cut.New(d.Tree, leaves)
	return nil
}

// addRound looks at the distinct sequences from one place up to another, and takes those that it needs.
func (d *drawer) addRound(from, to int, deep []cut.Group, profiles []assign.Profile) error {
	firstGroup := int32(len(d.Deep))
	for i, p := range profiles {
		d.Deep, profiles[i] = append(d.Deep, newDeepGroup(p)), p.OnOneStrand()
	}
	a, err := assign.New(d.pool, d.input.Alphabet, AssignOn(d.Strands), profiles)
	if err != nil {
		return err
	}
	ids := d.input.InRecordOrder(from, to)
	if len(deep) > 0 {
		err := d.pool.Each(len(ids), func(worker, i int) error {
			w := a.Workers[worker]
			next, err := d.input.Load(&w.Preparer, ids[i])
			if fit := w.Assign(assign.NewQuery(next)); a.Passes(fit) {
				fit.Group += firstGroup
				d.LeftOut[ids[i]] = fit
			}
			return err
		})
		if err != nil {
			return err
		}
	}
	counts := d.takeBackDoubtful(from, to, firstGroup)
	start := len(d.IDs)
	needed := slices.DeleteFunc(ids, func(id int32) bool { return d.LeftOut[id].Group != assign.Noise })
	if err := d.take(needed, a.Workers); err != nil {
		return err
	}
	for i, c := range counts {
		d.passOnWeights(deep[i], c, start)
	}
	return nil
}

// take adds distinct sequences to the subsample, in the order of sampling. It loads them in the order given.
func (d *drawer) take(ids []int32, workers []*assign.Worker) error {
	var added int64
	for _, id := range ids {
		added += int64(d.input.Distinct[id].Bytes)
	}
	d.Symbols += added
	// The memory is that of the new sequences, of an index of all, and of each read's links in the tree.
	const bytesOfLinks = 300
	if err := d.Reserve(d.Symbols, added+d.Symbols/2+bytesOfLinks*int64(len(d.IDs)+len(ids))); err != nil {
		return err
	}
	start, sorted := len(d.IDs), slices.Sorted(slices.Values(ids))
	d.Reads = append(scratch.Large[compare.Read](start + len(ids))[:0], d.Reads...)
	// The sequences lie end to end, which takes less memory and less of the collector's time than one by one.
	loaded, room := d.Reads[start:start+len(ids)], scratch.Large[byte](int(added))
	for at, id := range sorted {
		size := d.input.Distinct[id].Bytes
		loaded[at].Seq, room = room[:0:size], room[size:]
	}
	d.pool.Step(0)
	err := d.pool.Each(len(ids), func(worker, i int) error {
		at, _ := slices.BinarySearch(sorted, ids[i])
		next, err := d.input.Load(&workers[worker].Preparer, ids[i])
		next.Seq = append(loaded[at].Seq, next.Seq...)
		loaded[at] = next
		return err
	})
	for i, next := range loaded {
		if next.Length > 0 {
			copies := d.input.Copies(sorted[i])
			next.ID = int32(len(d.IDs))
			d.Reads, d.IDs = append(d.Reads, next), append(d.IDs, sorted[i])
			d.Copies, d.StandsFor = append(d.Copies, copies), append(d.StandsFor, 1)
		}
	}
	return err
}
