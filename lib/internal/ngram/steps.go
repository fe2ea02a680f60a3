package ngram

import "wad/lib/internal/angle"

// A window is first written as steps: the differences from each level to the next. An n-gram that
// stays the same over many levels then takes two writes.

// add counts an n-gram that the strings hold s and t times, at the levels between from and to.
func (c *Counter) add(from, to *Level, s, t uint64) {
	from.B += s * t
	to.B -= s * t
	if c.sqrt {
		root := RootOf(s * t)
		from.Root = from.Root.Plus(root)
		to.Root = to.Root.Minus(root)
		return
	}
	from.A1 += s*s - s
	to.A1 -= s*s - s
	from.A2 += t*t - t
	to.A2 -= t*t - t
}

// integrate makes the window that starts at level first. There is one more step than levels.
func (c *Counter) integrate(steps []Level, first int) {
	c.first, c.window = first, steps[:len(steps)-1]
	var a1, a2, b uint64
	var root angle.Root
	for i := range c.window {
		l := &c.window[i]
		a1, a2, b, root = a1+l.A1, a2+l.A2, b+l.B, root.Plus(l.Root)
		l.A1, l.A2, l.B, l.Root = a1+c.sides[0].grams(first+i), a2+c.sides[1].grams(first+i), b, root
	}
}

var smallRoots = func() (roots [1024]angle.Root) {
	for product := range roots {
		roots[product] = angle.RootOf(uint64(product))
	}
	return roots
}()

// RootOf is angle.RootOf, with the common values looked up.
func RootOf(product uint64) angle.Root {
	if product < uint64(len(smallRoots)) {
		return smallRoots[product]
	}
	return angle.RootOf(product)
}
