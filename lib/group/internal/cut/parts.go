package cut

// ClearParts returns the best cut at which a group falls into parts, if two large parts of it lie
// further apart than errors put the reads of one amplicon. Otherwise it returns 0.
func (t *Tree) ClearParts(g Group) float64 {
	const (
		fewest     = 30  // distinct sequences in the group
		leastShare = 0.1 // of the group in a part; less is its bad reads
		leastGap   = 0.05
		mostAlike  = 0.6
		finest     = 0.7 // a finer cut would also split noisy reads by their errors
	)
	if len(g.Members) < fewest {
		return 0
	}
	// The joins on the way to the group's heaviest read take off its outer parts first.
	for join := t.tree.Join(g.node); join != nil && join.Similarity < mostAlike; {
		heavy, light := join.Left, join.Right
		if t.nodes[heavy].weight < t.nodes[light].weight {
			heavy, light = light, heavy
		}
		// Bad reads are hardly more like each other than like the rest.
		if n := &t.nodes[light]; n.weight >= leastShare*t.nodes[g.node].weight && n.hasGap(leastGap) {
			return bestTrial(t.trials(g.node, mostAlike, finest)).Similarity
		}
		join = t.tree.Join(heavy)
	}
	return 0
}
