package panel

// The hottest loops keep or drop an item by adding one of these to an index, since the processor
// would guess a branch wrongly about half of the time.

// isPositive returns 1 if n > 0, and 0 if n is 0.
func isPositive(n int32) int { return int(uint32(-n) >> 31) }

// isBelow returns 1 if a < b, and otherwise 0. Both must be below 2³¹.
func isBelow(a, b uint32) int { return int((a - b) >> 31) }
