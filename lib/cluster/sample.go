package cluster

// Scoring a point takes it through all the events of its component, so a large, thinly connected
// component would cost far more than its pairs. Only this many of its points are scored, or
// samplesPerNeighbor times its mean degree if that is more.
const (
	smallestSample     = 4096
	samplesPerNeighbor = 16
)

// sample is the points whose silhouettes are summed. Usually it is all of them.
type sample struct {
	points []int32 // component by component
	// mass is how much each point counts in the sum. A sampled point also carries the mass of
	// those that it stands for, and they have 0.
	mass       []float64
	total      float64
	component  []int32 // of every point
	components int
}

func (r *run) chooseSample(mass []float64) *sample {
	components := r.store.components()
	s := &sample{mass: make([]float64, r.n), component: make([]int32, r.n), components: len(components)}
	for c, members := range components {
		entries, sum := 0, 0.0
		for _, i := range members {
			s.component[i] = int32(c)
			entries += r.store.degree(int(i))
			sum += mass[i]
		}
		s.total += sum
		size := max(smallestSample, samplesPerNeighbor*entries/max(len(members), 1))
		if size < len(members) {
			s.draw(members, mass, sum/float64(size))
			continue
		}
		for _, i := range members {
			s.mass[i] = mass[i]
		}
		s.points = append(s.points, members...)
	}
	return s
}

// draw lays the members' masses end to end and takes a point once in every stretch of the given
// length. The place within each stretch follows the golden ratio, so as not to fall in step with
// input that cycles through its clusters.
func (s *sample) draw(members []int32, mass []float64, stretch float64) {
	const golden = 0x9e3779b97f4a7c15
	place := func(k uint64) float64 {
		return (float64(k) + float64(float64(k*golden>>11)/(1<<53))) * stretch
	}
	drawn, laid := uint64(0), 0.0
	for _, i := range members {
		for laid += mass[i]; place(drawn) < laid; drawn++ {
			s.mass[i] += stretch
		}
		if s.mass[i] > 0 {
			s.points = append(s.points, i)
		}
	}
}
