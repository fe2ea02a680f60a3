// Package linkage builds the tree of average linkage without measuring all pairs.
//
// Average linkage joins, again and again, the two clusters whose members are most alike on
// average. Here a cluster knows only its links to a few near clusters. When two are joined, so are
// their links; where only one had a link, the other's is guessed, and a link that is mostly guess
// must be measured before it can join anything. It is measured on a few dozen pairs of members,
// spread over both clusters. A cluster that has grown looks for new neighbours.
//
// The work goes down a ladder of similarities. At each step it measures, on all threads, the links
// that could matter there, and then joins by following chains of nearest neighbours. That takes a
// few dozen measurements an item, however many items there are. With every pair given at the
// start, the result is exact average linkage.
package linkage

import (
	"cmp"
	"context"
	"slices"

	"wad/internal/scratch"
)

// Strand is the number of an item or a cluster, and whether its reverse complement is meant.
type Strand uint32

// StrandOf returns the forward or the reverse strand of number id.
func StrandOf(id int32, reverse bool) Strand {
	if reverse {
		return Strand(id)<<1 | 1
	}
	return Strand(id) << 1
}

// ID returns the number.
func (s Strand) ID() int32 { return int32(s >> 1) }

// Reverse reports whether the reverse complement is meant.
func (s Strand) Reverse() bool { return s&1 == 1 }

// Turned returns the other strand if by is a reverse strand, and else s.
func (s Strand) Turned(by Strand) Strand { return s ^ by&1 }

// Neighbor is an item and its similarity, from 0 to 1, to some other.
type Neighbor struct {
	Item       Strand
	Similarity float32
}

// Items is one goroutine's access to what is clustered. Its answers must not depend on what it
// was asked before.
type Items interface {
	// Similarity compares the forward strand of a with b. Calls with one a come together.
	Similarity(a int32, b Strand) float32
	// Near returns items that may be near item, the likeliest first, among those that keep accepts.
	Near(item int32, keep func(Strand) bool) []Strand
}

// Options say how far down the tree is built, and how carefully.
type Options struct {
	Floor float32 // clusters that are less alike stay apart
	Pairs int     // about the fewest pairs of members on which a link is measured
	// Order, if set, lists the items with near ones side by side, which suits the cache.
	Order    []int32
	Progress func(fraction float64)
}

const (
	// step is the distance between the rungs of the ladder.
	step = 0.05
	// margin is how far below the current step a guessed link may be and still be measured.
	margin = 0.1
	// trusted is the measured share at which a link may join, and settled that at which it is not
	// worth measuring again.
	trusted, settled = 0.34, 0.8
	// mostLinks bounds what joining two clusters costs.
	mostLinks = 128
)

// A link is kept by both of its clusters.
type link struct {
	to       Strand
	mean     float32 // similarity between the members
	measured float32 // the share of mean that is no guess
}

// A cluster has the number of one of its items, which it has on the forward strand.
type cluster struct {
	members  []Strand // alike ones side by side; nil once it is part of another
	links    []link
	node     int32 // of the tree
	searched int32 // its size when it last looked for neighbours
}

type builder struct {
	Options
	ctx      context.Context
	workers  []Items
	clusters []cluster
	live     []int32  // the clusters that may still be joined
	home     []Strand // each item's cluster, and its strand there
	tree     *Tree
	slot     []int32 // scratch: by Strand, a place in a list of links, counted from 1
}

// Build clusters the items, starting from some near neighbours of each, and uses those lists up.
// It runs a goroutine for each of workers, and the tree does not depend on how many they are.
func Build(ctx context.Context, neighbors [][]Neighbor, workers []Items, o Options) (*Tree, error) {
	b := newBuilder(neighbors)
	b.Options, b.ctx, b.workers = o, ctx, workers
	copy(b.live, o.Order)
	for rung := 1; ; rung++ {
		level := max(1-float32(float32(rung)*step), o.Floor)
		for {
			if err := b.search(); err != nil {
				return nil, err
			}
			if err := b.measure(level); err != nil {
				return nil, err
			}
			before := len(b.live)
			// What a few late joins open up is found at the next step.
			if joins := b.joinDownTo(level); joins == 0 || joins < before/64 && level > o.Floor {
				break
			}
		}
		o.Progress(float64((1 - level) / (1 - o.Floor)))
		if level == o.Floor {
			return b.finish(), nil
		}
	}
}

func newBuilder(neighbors [][]Neighbor) *builder {
	n := len(neighbors)
	// A pair that both items list makes one link. There is room for no more, since most clusters soon have fewer.
	degrees, total := make([]int32, n), 0
	for i, list := range neighbors {
		degrees[i] += int32(len(list))
		total += len(list)
		for _, near := range list {
			back := StrandOf(int32(i), near.Item.Reverse())
			if !slices.ContainsFunc(neighbors[near.Item.ID()], func(n Neighbor) bool { return n.Item == back }) {
				degrees[near.Item.ID()]++
				total++
			}
		}
	}
	b := &builder{clusters: scratch.Large[cluster](n)}
	members, links := make([]Strand, n), scratch.Large[link](total)
	for i := range int32(n) {
		members[i] = StrandOf(i, false)
		b.clusters[i] = cluster{members: members[i : i+1 : i+1], links: links[:0:degrees[i]], node: i, searched: 1}
		links = links[degrees[i]:]
	}
	for i, list := range neighbors {
		for _, near := range list {
			b.setLink(int32(i), link{near.Item, near.Similarity, 1})
		}
		neighbors[i] = nil
	}
	b.live, b.home, b.slot, b.tree = degrees, slices.Clone(members), make([]int32, 2*n), &Tree{Items: n, Joins: make([]Join, 0, n)}
	for i := range b.live {
		b.live[i] = int32(i)
	}
	return b
}

func (c *cluster) find(to Strand) int {
	for i := range c.links {
		if c.links[i].to == to {
			return i
		}
	}
	return -1
}

// setLink adds or replaces a link of cluster from, at both ends.
func (b *builder) setLink(from int32, l link) {
	back := link{StrandOf(from, l.to.Reverse()), l.mean, l.measured}
	here, there := &b.clusters[from], &b.clusters[l.to.ID()]
	if i := here.find(l.to); i >= 0 {
		here.links[i], there.links[there.find(back.to)] = l, back
	} else {
		here.links, there.links = append(here.links, l), append(there.links, back)
	}
}

// dropEnd removes the far end of a link of cluster from.
func (b *builder) dropEnd(from int32, l link) {
	there := &b.clusters[l.to.ID()]
	last := len(there.links) - 1
	there.links[there.find(StrandOf(from, l.to.Reverse()))] = there.links[last]
	there.links = there.links[:last]
}

func (b *builder) dropJoined() {
	b.live = slices.DeleteFunc(b.live, func(c int32) bool { return b.clusters[c].members == nil })
}

// NearestFirst orders neighbours for slices.SortFunc.
func NearestFirst(a, b Neighbor) int {
	return cmp.Or(cmp.Compare(b.Similarity, a.Similarity), cmp.Compare(a.Item, b.Item))
}
