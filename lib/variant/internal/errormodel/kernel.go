package errormodel

import (
	"slices"

	"wad/lib/internal/portable"
)

const (
	// outlierShare of the reads may have any length, near ones more often than far ones.
	outlierShare = 0.02
	// negligible ends a table of chances, relative to its peak.
	negligible = 1e-5
)

// The four ways in which the length of a tract strays.
const (
	blurDown = iota // by single bases, which the instrument loses or adds
	blurUp
	slipDown // by whole units, which is stutter
	slipUp
	ways
)

// Shape is, for each way, the log odds of the ratio at which ever longer strays grow rarer.
type Shape [ways]float64

// Kernel is the chance that a read has a tract longer than its molecule by each number of bases.
type Kernel struct {
	Unit, Rounding int // as in its [Prior]
	blur, slip     twoSided
	smear          *smear // if not nil, it stands for both
}

// twoSided holds the chances of the steps from -zero on.
type twoSided struct {
	chances []float64
	zero    int
}

// set makes k the kernel of a shape, in the memory that it has.
func (k *Kernel) set(unit int, s Shape) {
	k.Unit = unit
	k.blur.set(portable.Logistic(s[blurDown]), portable.Logistic(s[blurUp]), 1)
	if unit > 0 {
		k.slip.set(portable.Logistic(s[slipDown]), portable.Logistic(s[slipUp]), 0)
	} else {
		k.slip.set(0, 0, 0)
	}
}

// set lets the chances fall by a ratio on each side. A shoulder of 1 rounds the peak, as the sum of
// many small errors does.
func (t *twoSided) set(down, up, shoulder float64) {
	t.chances = t.chances[:0]
	side := func(ratio float64) {
		for step, power := 1.0, ratio; power > negligible; step, power = step+1, power*ratio {
			t.chances = append(t.chances, (1+float64(shoulder*ratio*(1-ratio)*step))*power)
		}
	}
	side(down)
	t.zero = len(t.chances)
	slices.Reverse(t.chances)
	t.chances = append(t.chances, 1)
	side(up)
	scale := 1 / sum(t.chances)
	for i := range t.chances {
		t.chances[i] *= scale
	}
}

// At returns the chance of a growth.
func (k *Kernel) At(growth int) float64 {
	if k.smear != nil {
		return k.smear.at(growth)
	}
	chance := 0.0
	at := growth + k.blur.zero + k.slip.zero*k.Unit
	for _, slip := range k.slip.chances {
		if at < 0 {
			break
		}
		if at < len(k.blur.chances) {
			chance += float64(slip * k.blur.chances[at])
		}
		at -= k.Unit
	}
	return float64((1-outlierShare)*chance) + Outlier(growth)
}

// IsStutter reports whether a growth is a slip of whole units.
func (k *Kernel) IsStutter(growth int) bool { return k.Unit > 0 && growth != 0 && growth%k.Unit == 0 }

// Outlier returns the chance that a read has a growth for no reason that is known.
func Outlier(growth int) float64 {
	const harmonicSum = 12 // of 1/(|g|+2), over the growths that occur
	return outlierShare / harmonicSum / float64(max(growth, -growth)+2)
}

func logit(p float64) float64 { return portable.Log(p / (1 - p)) }
