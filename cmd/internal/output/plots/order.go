package plots

import "slices"

// likeBesideLike orders things so that similar ones are neighbours. It joins them by average
// linkage, turning each two runs so that their most similar ends meet. The cost is cubic, which
// is nothing at the few hundred that a picture can show.
func likeBesideLike(similarity [][]float64) []int {
	n := len(similarity)
	if n == 0 {
		return nil
	}
	runs, between, open := make([][]int, n), make([][]float64, n), make([]int, n)
	for i := range n {
		runs[i], between[i], open[i] = []int{i}, slices.Clone(similarity[i]), i
	}
	for len(open) > 1 {
		a, b := open[0], open[1]
		for k, i := range open {
			for _, j := range open[k+1:] {
				if between[i][j] > between[a][b] {
					a, b = i, j
				}
			}
		}
		open = slices.DeleteFunc(open, func(i int) bool { return i == b })
		share := float64(len(runs[b])) / float64(len(runs[a])+len(runs[b]))
		for _, i := range open {
			between[a][i] += float64(share * (between[b][i] - between[a][i]))
			between[i][a] = between[a][i]
		}
		runs[a] = joinNearestEnds(runs[a], runs[b], similarity)
	}
	return runs[0]
}

func joinNearestEnds(left, right []int, similarity [][]float64) []int {
	toRight := func(i int) float64 { return max(similarity[i][right[0]], similarity[i][right[len(right)-1]]) }
	if toRight(left[0]) > toRight(left[len(left)-1]) {
		slices.Reverse(left)
	}
	if end := similarity[left[len(left)-1]]; end[right[len(right)-1]] > end[right[0]] {
		slices.Reverse(right)
	}
	return append(left, right...)
}
