package errormodel

import "wad/lib/internal/portable"

const (
	// Two molecules are even if the rarer has evenFrom of their reads, or more.
	evenFrom = 0.3
	// usualEvenShare is how often that is so if any share is as likely as another.
	usualEvenShare = 1 - 2*evenFrom
	// priorVariants is how many variants that counts for.
	priorVariants = 5
)

func even(a, b float64) bool { return min(a, b) >= evenFrom*(a+b) }

// LearnShares sets EvenShare, from the weights of sure variants and of the commonest beside each. No
// ploidy is assumed, but a run of diploids comes to expect a second allele at a half, not a tenth.
func (m *Model) LearnShares(weights [][2]float64) {
	evens := priorVariants * usualEvenShare
	for _, w := range weights {
		if even(w[0], w[1]) {
			evens++
		}
	}
	// Chimeras are all uneven, and say nothing against even variants.
	m.EvenShare = max(usualEvenShare, evens/float64(len(weights)+priorVariants))
}

// LogShares returns the log of how much likelier two molecules of such weights are in this run than in any.
func (m *Model) LogShares(a, b float64) float64 {
	if even(a, b) {
		return portable.Log(m.EvenShare / usualEvenShare)
	}
	return portable.Log((1 - m.EvenShare) / (1 - usualEvenShare))
}
