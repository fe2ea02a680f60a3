package cluster

// A point replays the whole history of its component, so a large, thinly connected component would
// cost far more than its pairs. It is judged by this many of its points, or by jurorsPerNeighbor
// times its mean degree if that is more.
const (
	leastJurors       = 4096
	jurorsPerNeighbor = 16
)

// jury is the points whose silhouettes are summed.
type jury struct {
	points     []int32   // component by component
	votes      []float64 // of every point; a juror also casts those of the points it stands for
	total      float64
	component  []int32 // of every point
	components int
}

func (r *run) chooseJury(votes []float64) *jury {
	components := r.store.components()
	j := &jury{votes: make([]float64, r.n), component: make([]int32, r.n), components: len(components)}
	for c, members := range components {
		entries, sum := 0, 0.0
		for _, i := range members {
			j.component[i] = int32(c)
			entries += r.store.degree(int(i))
			sum += votes[i]
		}
		j.total += sum
		seats := max(leastJurors, jurorsPerNeighbor*entries/max(len(members), 1))
		if seats < len(members) {
			j.sample(members, votes, sum/float64(seats))
			continue
		}
		for _, i := range members {
			if j.votes[i] = votes[i]; votes[i] > 0 {
				j.points = append(j.points, i)
			}
		}
	}
	return j
}

// sample lays the members' votes end to end and seats a point once for every stretch of the given
// length. The place within each stretch follows the golden ratio, so as not to fall in step with
// input that cycles through its clusters.
func (j *jury) sample(members []int32, votes []float64, stretch float64) {
	const golden = 0x9e3779b97f4a7c15
	place := func(seat uint64) float64 {
		return (float64(seat) + float64(float64(seat*golden>>11)/(1<<53))) * stretch
	}
	seat, laid := uint64(0), 0.0
	for _, i := range members {
		for laid += votes[i]; place(seat) < laid; seat++ {
			j.votes[i] += stretch
		}
		if j.votes[i] > 0 {
			j.points = append(j.points, i)
		}
	}
}
