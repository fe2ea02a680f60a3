package suffix

// CommonPrefixes sets lcp[p] to the length of the prefix that the suffix at p shares with the
// one before it in sa. The text must end in a symbol that occurs nowhere else.
//
// Going through the text in order, the length falls by at most one a step (Kasai and others), so
// comparing resumes where it stopped and the time is linear.
func CommonPrefixes[T Symbol](text []T, sa, lcp []int32) {
	previous := int32(-1)
	for _, p := range sa {
		lcp[p] = previous
		previous = p
	}
	shared := 0
	for p, q := range lcp {
		if q < 0 {
			shared = 0
		} else {
			for text[p+shared] == text[int(q)+shared] {
				shared++
			}
		}
		lcp[p] = int32(shared)
		shared = max(shared-1, 0)
	}
}
