package cluster

// forest is a union-find whose root is always the set's first point, which is what numbers
// DBSCAN's clusters and settles their claims to a border point.
type forest []int32

func (f forest) root(i int32) int32 {
	for f[i] != i {
		f[i] = f[f[i]]
		i = f[i]
	}
	return i
}

// join unites two sets and returns their former roots, the surviving one first.
func (f forest) join(a, b int32) (kept, lost int32) {
	a, b = f.root(a), f.root(b)
	kept, lost = min(a, b), max(a, b)
	f[lost] = kept
	return kept, lost
}
