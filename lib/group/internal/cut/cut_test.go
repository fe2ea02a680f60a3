package cut

import (
	"math"
	"slices"
	"testing"

	"wad/lib/internal/linkage"
)

// A block is some reads that are all equally alike.
type block struct {
	reads  int
	within float32
	// before is their similarity to the reads of the blocks before it, unless a block between has less.
	before float32
	leaf   Leaf
}

// blocks is a linkage.Items.
type blocks struct {
	list []block
	of   []int // each read's block
}

func (b blocks) Similarity(x int32, y linkage.Strand) float32 {
	first, last := min(b.of[x], b.of[y.ID()]), max(b.of[x], b.of[y.ID()])
	similarity := b.list[first].within
	for _, later := range b.list[first+1 : last+1] {
		similarity = min(similarity, later.before)
	}
	return similarity
}

func (blocks) Near(int32, func(linkage.Strand) bool) []linkage.Strand { return nil }

func treeOf(t *testing.T, list ...block) *Tree {
	t.Helper()
	items := blocks{list: list}
	var leaves []Leaf
	for i, b := range list {
		b.leaf.Witnesses, b.leaf.StandsFor = max(b.leaf.Witnesses, 1), max(b.leaf.StandsFor, 1)
		items.of = append(items.of, slices.Repeat([]int{i}, b.reads)...)
		leaves = append(leaves, slices.Repeat([]Leaf{b.leaf}, b.reads)...)
	}
	neighbors := make([][]linkage.Neighbor, len(leaves))
	for x := range int32(len(leaves)) {
		for y := range int32(len(leaves)) {
			if other := linkage.StrandOf(y, false); x != y {
				near := linkage.Neighbor{Item: other, Similarity: items.Similarity(x, other)}
				neighbors[x] = append(neighbors[x], near)
			}
		}
	}
	options := linkage.Options{Floor: 0.1, Pairs: 6, Progress: func(float64) {}}
	tree, err := linkage.Build(t.Context(), neighbors, []linkage.Items{items}, options)
	if err != nil {
		t.Fatal(err)
	}
	return New(tree, leaves)
}

func sizes(groups []Group) (sizes []int) {
	for _, g := range groups {
		sizes = append(sizes, len(g.Members))
	}
	return slices.Sorted(slices.Values(sizes))
}

func of(reads int, within, before float32) block {
	return block{reads: reads, within: within, before: before}
}

// deep returns a block of which each read stands for a hundred.
func deep(reads int, within, before float32) block {
	return block{reads, within, before, Leaf{StandsFor: 100}}
}

func TestGroups(t *testing.T) {
	// Three loose groups hold the tuned cut low, beside one that has close parts.
	withParts := func(parts, reads int) []block {
		list := slices.Repeat([]block{of(60, 0.31, 0)}, 3)
		list = append(list, slices.Repeat([]block{of(reads, 0.99, 0.64)}, parts)...)
		list[3].before = 0
		return list
	}
	for name, c := range map[string]struct {
		blocks []block
		want   []int
	}{
		"one amplicon":         {[]block{of(30, 0.9, 0)}, []int{30}},
		"single reads":         {[]block{of(1, 1, 0), of(1, 1, 0.15)}, nil},
		"one with witnesses":   {[]block{{reads: 1, leaf: Leaf{Witnesses: 9}}}, []int{1}},
		"alleles":              {[]block{of(20, 0.99, 0), of(20, 0.99, 0.85)}, []int{40}},
		"a rare relative":      {[]block{deep(40, 0.9, 0), of(6, 0.9, 0.55)}, []int{6, 40}},
		"a rare allele":        {[]block{deep(40, 0.99, 0), of(6, 0.99, 0.66)}, []int{46}},
		"two with one error":   {[]block{deep(40, 0.9, 0), of(2, 0.9, 0.55)}, []int{42}},
		"bad reads":            {[]block{deep(40, 0.9, 0), of(20, 0.7, 0.55)}, []int{60}},
		"a piece of the gene":  {[]block{deep(40, 0.9, 0), {6, 0.9, 0.55, Leaf{LogLength: 0.3}}}, []int{46}},
		"bad reads of two":     {[]block{deep(40, 0.9, 0), deep(30, 0.9, 0.5), of(9, 0.5, 0.45)}, []int{30, 40}},
		"a loose third group":  {[]block{deep(40, 0.9, 0), deep(30, 0.9, 0.5), of(20, 0.6, 0.4)}, []int{20, 30, 40}},
		"a finer cut for one":  {withParts(4, 20), []int{20, 20, 20, 20, 60, 60, 60}},
		"little gain for many": {withParts(2, 150), []int{60, 60, 60, 300}},
		"little gain for few":  {withParts(3, 3), []int{9, 60, 60, 60}},
	} {
		tree := treeOf(t, c.blocks...)
		if got := sizes(tree.GroupsAt(tree.Tuned)); !slices.Equal(got, c.want) {
			t.Errorf("%s: got %v at %v, want %v", name, got, tree.Tuned, c.want)
		}
	}
}

func TestSmallGroupsInALooseSetAreKept(t *testing.T) {
	list := []block{deep(40, 0.9, 0), deep(30, 0.9, 0.5), of(3, 0.8, 0.45)}
	list = append(list, slices.Repeat([]block{of(3, 0.8, 0.46)}, 9)...)
	if got := treeOf(t, list...).GroupsAt(0.65); len(got) != 12 {
		t.Errorf("got %v", sizes(got))
	}
}

func TestALowerCutIsTheOnlyStep(t *testing.T) {
	tree := treeOf(t, of(20, 0.9, 0), of(20, 0.9, 0.4))
	if got := sizes(tree.GroupsAt(tree.Tuned - 0.05)); tree.Tuned > 0.45 || !slices.Equal(got, []int{40}) {
		t.Errorf("got %v below %v", got, tree.Tuned)
	}
}

func TestADeepAmpliconDoesNotChooseTheCut(t *testing.T) {
	// Its two alleles would score better apart.
	list := []block{deep(20, 0.99, 0), deep(20, 0.99, 0.63)}
	for range 50 {
		list = append(list, of(3, 0.33, 0))
	}
	if tree := treeOf(t, list...); tree.Tuned > 0.33 {
		t.Errorf("the cut is %v", tree.Tuned)
	}
}

func TestARareGroupTakesOnlyReadsThatAreHalfwayToIt(t *testing.T) {
	tree := treeOf(t, deep(40, 0.9, 0), of(6, 0.9, 0.5))
	for _, g := range tree.GroupsAt(tree.Tuned) {
		if want := map[int]float64{40: 0.5, 6: 0.7}[len(g.Members)]; math.Abs(g.Cut-want) > 1e-6 {
			t.Errorf("the group of %d has the cut %v", len(g.Members), g.Cut)
		}
	}
}

func TestScore(t *testing.T) {
	for name, c := range map[string]struct {
		blocks []block
		isPart bool
		want   float64
	}{
		"one group":          {[]block{of(10, 0.9, 0)}, false, 0.9 / 1.1},
		"and as much noise":  {[]block{of(10, 0.9, 0), of(10, 0, 0)}, false, 0.45 / 1.1},
		"two groups":         {[]block{of(10, 0.9, 0), of(10, 0.9, 0.4)}, false, 0.5 / 0.7},
		"two parts of one":   {[]block{of(10, 0.9, 0), of(10, 0.9, 0.4)}, true, 0.9 / 1.1},
		"a read is no group": {[]block{of(19, 0.9, 0), of(1, 1, 0.15)}, false, 0.95 * 0.9 / 1.1},
		"partial reads":      {[]block{{10, 0.9, 0, Leaf{Partial: true}}}, false, 0},
		"repeated reads":     {[]block{{10, 0, 0, Leaf{Repeated: true}}}, false, 1 / 1.1},
		"16 copies weigh 4":  {[]block{{1, 1, 0, Leaf{Witnesses: 16}}, of(4, 0, 0)}, false, 0.5 / 1.1},
	} {
		tree := treeOf(t, c.blocks...)
		groups := tree.GroupsAt(tree.Tuned)
		if got := tree.Score(groups, slices.Repeat([]bool{c.isPart}, len(groups))); math.Abs(got-c.want) > 1e-5 {
			t.Errorf("%s: got %v, want %v", name, got, c.want)
		}
	}
}

func TestClearParts(t *testing.T) {
	for name, c := range map[string]struct {
		blocks []block
		want   float64
	}{
		"two large parts": {[]block{of(30, 0.68, 0), of(30, 0.68, 0.55)}, 0.65},
		"parts of parts":  {[]block{of(15, 0.99, 0), of(15, 0.99, 0.72), of(30, 0.99, 0.55)}, 0.65},
		"bad reads":       {[]block{of(60, 0.68, 0), of(30, 0.52, 0.5)}, 0},
		"few reads":       {[]block{of(10, 0.68, 0), of(10, 0.68, 0.55)}, 0},
		"a small part":    {[]block{of(60, 0.68, 0), of(4, 0.68, 0.55)}, 0},
		"close parts":     {[]block{of(30, 0.68, 0), of(30, 0.68, 0.62)}, 0},
	} {
		tree := treeOf(t, c.blocks...)
		if got := tree.ClearParts(tree.GroupsAt(0.1)[0]); got != c.want {
			t.Errorf("%s: got %v, want %v", name, got, c.want)
		}
	}
}

func TestOfCutsThatTieALowOneIsTaken(t *testing.T) {
	trials := []Trial{{0.2, 0.5}, {0.3, 0.795}, {0.4, 0.796}, {0.5, 0.797}, {0.6, 0.8}, {0.7, 0.6}}
	if got := bestTrial(trials); got.Similarity != 0.4 {
		t.Errorf("got %v", got)
	}
}
