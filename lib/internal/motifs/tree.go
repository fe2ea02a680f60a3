package motifs

import (
	"bytes"

	"wad/internal/scratch"
	"wad/lib/internal/angle"
	"wad/lib/internal/symbols"
)

// tree is the suffix tree of some strings, cut off at Depth. An endless string has a suffix for each
// position of its motif. Only the last string may be finite.
type tree struct {
	text     []byte // the strings, each motif continued for Depth more symbols
	nodes    []node // the root first, and a node's children side by side
	labels   []byte // by node: the first symbol of its edge
	postings []posting
}

// node stands for the n-grams text[start:][:n] with above < n ≤ depth, which all have the same counts.
type node struct {
	start              int32
	children, postings span
	above, depth       uint8
}

type span struct{ from, to int32 }

// posting says how often one of the strings holds a node's n-grams.
type posting struct {
	owner uint8
	count int32
}

// builder is the memory that making a tree takes.
type builder struct{ suffixes, others []suffix }

type suffix struct{ start, owner int32 }

// build makes the tree from the top: a node's suffixes are followed for as long as they agree, and
// then split by their next symbol.
func (t *tree) build(b *builder, strs [][]byte, endless bool) {
	t.text, b.suffixes = t.text[:0], b.suffixes[:0]
	for owner, s := range strs {
		for p := range s {
			b.suffixes = append(b.suffixes, suffix{int32(len(t.text) + p), int32(owner)})
		}
		t.text = append(t.text, s...)
		for more := Depth; endless && len(s) > 0 && more > 0; more -= len(s) {
			t.text = append(t.text, s[:min(len(s), more)]...)
		}
	}
	end := len(t.text)
	t.text = append(t.text, make([]byte, symbols.Padding)...)
	b.others = scratch.Sized(b.others, len(b.suffixes))

	t.nodes, t.labels, t.postings = append(t.nodes[:0], node{}), append(t.labels[:0], 0), t.postings[:0]
	// The suffixes of a node that is still to be made are kept in its span of children.
	t.nodes[0].children.to = int32(len(b.suffixes))
	for i := 0; i < len(t.nodes) && len(b.suffixes) > 0; i++ {
		n := &t.nodes[i]
		at, members := n.children.from, b.suffixes[n.children.from:n.children.to]
		shortest := end - int(members[len(members)-1].start)
		depth := t.agreement(members, int(n.depth), min(shortest, Depth))
		n.start, n.depth, n.postings = members[0].start, uint8(depth), t.post(members)
		if depth == shortest {
			members = members[:len(members)-1]
		}
		first := int32(len(t.nodes))
		for depth < Depth && len(members) > 0 {
			label, size := t.split(members, b.others, depth)
			t.nodes = append(t.nodes, node{children: span{at, at + size}, above: uint8(depth), depth: uint8(depth + 1)})
			t.labels = append(t.labels, label)
			at, members = at+size, members[size:]
		}
		t.nodes[i].children = span{first, int32(len(t.nodes))}
	}
}

// agreement returns how far all the suffixes agree, between known and limit.
func (t *tree) agreement(members []suffix, known, limit int) int {
	for i := len(members) - 1; i > 0 && limit > known; i-- {
		limit = symbols.CommonPrefix(t.text[members[0].start:], t.text[members[i].start:], known, limit)
	}
	return limit
}

// post adds the postings of a node's suffixes, which are in the order of the text.
func (t *tree) post(members []suffix) span {
	from := len(t.postings)
	if owner := members[0].owner; owner == members[len(members)-1].owner {
		t.postings = append(t.postings, posting{uint8(owner), int32(len(members))})
		return span{int32(from), int32(from + 1)}
	}
	for i, m := range members {
		if i == 0 || m.owner != members[i-1].owner {
			t.postings = append(t.postings, posting{owner: uint8(m.owner)})
		}
		t.postings[len(t.postings)-1].count++
	}
	return span{int32(from), int32(len(t.postings))}
}

// split moves to the front the suffixes that go on as the first does, and keeps both parts in order.
func (t *tree) split(members, others []suffix, depth int) (label byte, size int32) {
	next := t.text[depth:]
	label, same := next[members[0].start], 0
	for i, m := range members {
		members[same], others[i-same] = m, m
		same += int((uint32(next[m.start]^label) - 1) >> 31) // a branch would often be mispredicted
	}
	copy(members[same:], others)
	return label, int32(same)
}

// child returns the child of n whose edge starts with label, or nil.
func (t *tree) child(n *node, label byte) *node {
	if i := bytes.IndexByte(t.labels[n.children.from:n.children.to], label); i >= 0 {
		return &t.nodes[int(n.children.from)+i]
	}
	return nil
}

// setNorms works out the norms of each string.
func (t *tree) setNorms(norms []levelNorms, sqrt bool) {
	// These are at first steps from one level to the next. Being whole numbers, they are exact.
	clear(norms)
	for i := range t.nodes {
		n := &t.nodes[i]
		for _, p := range t.postings[n.postings.from:n.postings.to] {
			square := int64(p.count)
			if !sqrt {
				square *= square
			}
			norms[p.owner][n.above].Squared += float64(square)
			norms[p.owner][n.depth].Squared -= float64(square)
		}
	}
	for owner := range norms {
		var norm angle.Norm
		for i, step := range &norms[owner] {
			if step.Squared != 0 {
				norm = angle.NormOf(norm.Squared + step.Squared)
			}
			norms[owner][i] = norm
		}
	}
}
