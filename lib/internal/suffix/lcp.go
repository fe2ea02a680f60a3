package suffix

// CommonPrefixes sets lcp[p] to the length of the prefix that the suffix at p shares with the
// one before it in sa. The text must end in a symbol that occurs nowhere else.
//
// Going through the text in order, the length falls by at most one a step (Kasai and others), so
// comparing resumes where it stopped and the time is linear.
func CommonPrefixes[T Symbol](text []T, sa, lcp []int32) {
	previous := sa[0]
	for _, p := range sa {
		lcp[p] = previous
		previous = p
	}
	shared := 0
	for p, q := range lcp {
		if p == int(q) {
			shared = 0
		} else {
			for text[p+shared] == text[int(q)+shared] {
				shared++
			}
		}
		lcp[p] = int32(shared)
		shared -= int(less(0, int32(shared)))
	}
}
