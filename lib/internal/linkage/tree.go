package linkage

// Tree is the joins that were made. Node i is item i if that is below Items, and else the join
// i − Items. Clusters that were never joined leave several roots.
type Tree struct {
	Items int
	Joins []Join
	Roots []int32

	order []Strand // the items, so that each node's are together
	start []int32  // of each node in order
}

// Join is a node with two children, which come before it.
type Join struct {
	Left, Right int32
	Similarity  float32 // never below that of the join above
	size        int32
}

// Members returns the items under a node, alike ones side by side, and all on one strand.
func (t *Tree) Members(node int32) []Strand {
	return t.order[t.start[node]:][:t.size(node)]
}

func (t *Tree) size(node int32) int32 {
	if join := t.Join(node); join != nil {
		return join.size
	}
	return 1
}

// Join returns the join that a node is, or nil for an item.
func (t *Tree) Join(node int32) *Join {
	if int(node) < t.Items {
		return nil
	}
	return &t.Joins[int(node)-t.Items]
}

// Cut calls use for each largest node under top whose joins are all at similarity or above.
func (t *Tree) Cut(top int32, similarity float32, use func(node int32)) {
	for stack := []int32{top}; len(stack) > 0; {
		node := stack[len(stack)-1]
		stack = stack[:len(stack)-1]
		if join := t.Join(node); join != nil && join.Similarity < similarity {
			stack = append(stack, join.Right, join.Left)
		} else {
			use(node)
		}
	}
}

func (b *builder) finish() *Tree {
	t := b.tree
	t.order, t.start = make([]Strand, 0, t.Items), make([]int32, t.Items+len(t.Joins))
	for _, id := range b.live {
		c := &b.clusters[id]
		t.Roots, t.start[c.node] = append(t.Roots, c.node), int32(len(t.order))
		t.order = append(t.order, c.members...)
	}
	for i := len(t.Joins) - 1; i >= 0; i-- {
		join := t.Joins[i]
		t.start[join.Left] = t.start[t.Items+i]
		t.start[join.Right] = t.start[join.Left] + t.size(join.Left)
		// A near neighbour that was found late must not be cut off above the joins before it.
		for _, child := range []int32{join.Left, join.Right} {
			if below := t.Join(child); below != nil {
				below.Similarity = max(below.Similarity, join.Similarity)
			}
		}
	}
	return t
}
