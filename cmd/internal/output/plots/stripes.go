package plots

// A sequence with repeats is drawn as a line in the colours of its runs, with the repeat starting at 0.

import (
	"fmt"
	"image/color"
	"math"
	"slices"
	"strconv"

	"gonum.org/v1/plot/text"
	"gonum.org/v1/plot/vg"

	"wad/cmd/internal/formats/number"
	"wad/lib/repeat"
)

const (
	flankRoom = 22  // the most points of flank on each side
	grain     = 0.5 // the narrowest stripe of a read, and its thinnest line
	// An allele narrower than leastWidth would hide its interruptions. The scale is then bent to give it bentShare.
	leastWidth, bentShare = 20, 1.0 / 7
	shortestScale         = 60 // bases, so that a slight repeat looks slight
	longestNamed          = 12 // bases of a motif that a label spells
)

// The inks of the stripes. Each motif has two: one for its exact copies, and a darker one for its changed ones.
const (
	flankInk = iota
	interruptionInk
	firstMotifInk
)

// motifColours leave black to the interruptions, and put first those that differ most. Later motifs share the last.
var motifColours = []color.Color{colours[5], colours[4], colours[2], colours[3], colours[1], colours[0]}

var inks = func() []color.Color {
	inks := []color.Color{color.Gray{Y: 200}, color.Gray{Y: 35}}
	for _, colour := range motifColours {
		inks = append(inks, colour, darker(colour))
	}
	return inks
}()

func darker(colour color.Color) color.Color {
	r, g, b, _ := colour.RGBA()
	return color.RGBA{uint8(r / 0x160), uint8(g / 0x160), uint8(b / 0x160), 0xff}
}

// A ruler turns bases of a repeat into points: evenly, or else ever more tightly beyond its bend.
type ruler struct {
	width   vg.Length
	longest int
	bend    float64 // in bases; 0 if it is even
}

func newRuler(width vg.Length, shortest, longest int) ruler {
	r := ruler{width: width, longest: max(longest, shortestScale)}
	if r.at(shortest) < leastWidth && shortest > 0 {
		r.bend = float64(r.longest)
		for r.at(shortest) < bentShare*width && r.bend > 1 {
			r.bend *= 0.9
		}
	}
	return r
}

func (r ruler) at(bases int) vg.Length {
	if r.bend == 0 {
		return r.width * vg.Length(bases) / vg.Length(r.longest)
	}
	return r.width * vg.Length(math.Log1p(float64(bases)/r.bend)/math.Log1p(float64(r.longest)/r.bend))
}

// caption says what the numbers of the scale are.
func (r ruler) caption() string {
	if r.bend > 0 {
		return "bases from the repeat's start, and tightens to the right"
	}
	return "bases from the repeat's start"
}

// ticks returns round numbers of bases whose labels have room.
func (r ruler) ticks() []int {
	const room = 30
	ticks := []int{0}
	for power := 1; power <= r.longest; power *= 10 {
		for _, bases := range []int{power, 2 * power, 5 * power} {
			if bases > r.longest || r.at(bases)-r.at(ticks[len(ticks)-1]) < room {
				continue
			}
			ticks = append(ticks, bases)
			if r.bend == 0 {
				for next := 2 * bases; next <= r.longest; next += bases {
					ticks = append(ticks, next)
				}
				return ticks
			}
		}
	}
	return ticks
}

// draw rules faint lines down to a depth, and numbers them below it.
func (r ruler) draw(c sheet, top, depth vg.Length) {
	for _, bases := range r.ticks() {
		c.box(color.Gray{Y: 225}, r.at(bases)-0.25, top, 0.5, depth-top+1)
		c.write(quiet(lettering(7, text.XCenter)), r.at(bases), depth+5, strconv.Itoa(bases))
	}
}

// A stripe is a part of a line in one ink.
type stripe struct {
	from, to vg.Length
	ink      int
}

// A painter draws the sequences of one locus.
type painter struct {
	ruler
	motifs []string
}

func (p painter) ink(run repeat.Run) int {
	if run.Motif == repeat.None {
		return interruptionInk
	}
	ink := firstMotifInk + 2*min(run.Motif, len(motifColours)-1)
	if run.Bases != p.motifs[run.Motif] {
		ink++
	}
	return ink
}

// stripes returns the line of a sequence of some length. Runs narrower than the grain are pooled, and take the
// ink that most of them have.
func (p painter) stripes(s repeat.Structure, length int) []stripe {
	if len(s.Runs) == 0 {
		return []stripe{{-flankRoom, min(p.at(length)-flankRoom, flankRoom), flankInk}}
	}
	stripes := []stripe{{-min(p.at(s.Start), flankRoom), 0, flankInk}}
	pooled := make([]vg.Length, len(inks))
	put := func(to vg.Length, ink int) {
		if last := &stripes[len(stripes)-1]; last.ink == ink {
			last.to = to
		} else {
			stripes = append(stripes, stripe{last.to, to, ink})
		}
		clear(pooled)
	}
	bases, x := 0, vg.Length(0)
	for i, run := range s.Runs {
		bases += run.Len()
		ink, end := p.ink(run), p.at(bases)
		pooled[ink], x = pooled[ink]+end-x, end
		if x-stripes[len(stripes)-1].to >= grain || i == len(s.Runs)-1 {
			put(x, slices.Index(pooled, slices.Max(pooled)))
		}
	}
	put(x+min(p.at(length-s.Start-bases), flankRoom), flankInk)
	return stripes
}

func drawStripes(c sheet, stripes []stripe, y, height vg.Length) {
	for ink, colour := range inks {
		var path vg.Path
		for _, s := range stripes {
			if s.ink == ink && s.to > s.from {
				path = append(path, c.area(s.from, y, s.to-s.from, height).Path()...)
			}
		}
		if path != nil {
			c.SetColor(colour)
			c.Fill(path)
		}
	}
}

// drawAllele draws a consensus. Where there is room it marks off the units, and shows even the least interruption.
func (p painter) drawAllele(c sheet, s repeat.Structure, length int, y, height vg.Length) {
	const leastUnit, leastInterruption, roomForEach = 4, 1, 5
	stripes := p.stripes(s, length)
	drawStripes(c, stripes, y, height)
	var interruptions []stripe
	var borders vg.Path
	bases, all := 0, s.Len()
	for _, run := range s.Runs {
		if from, to := p.at(bases), p.at(bases+run.Len()); run.Motif == repeat.None {
			wider := max(0, leastInterruption-(to-from)) / 2
			interruptions = append(interruptions, stripe{from - wider, to + wider, interruptionInk})
		}
		roomy := p.at(all)-p.at(all-len(run.Bases)) >= leastUnit
		for range run.Copies {
			if bases += len(run.Bases); roomy {
				borders = append(borders, c.area(p.at(bases)-0.25, y, 0.5, height).Path()...)
			}
		}
	}
	if borders != nil {
		c.SetColor(color.White)
		c.Fill(borders)
	}
	if vg.Length(roomForEach*len(interruptions)) <= p.at(bases) {
		drawStripes(c, interruptions, y, height)
	}
}

// swatches name the inks that some alleles have.
func (p painter) swatches(file *File, alleles []repeat.Structure) (swatches []swatch) {
	changed := map[int]bool{}
	for _, s := range alleles {
		for _, run := range s.Runs {
			changed[p.ink(run)] = true
		}
	}
	for m, motif := range p.motifs[:min(len(p.motifs), len(motifColours))] {
		ink, name := firstMotifInk+2*m, motif
		if len(motif) > longestNamed {
			name = file.label(motif, 2*longestNamed) + " (" + number.Count(len(motif), "base") + ")"
		}
		if m == len(motifColours)-1 && m < len(p.motifs)-1 {
			name = "other motifs"
		}
		if swatches = append(swatches, swatch{inks[ink], name}); changed[ink+1] {
			swatches = append(swatches, swatch{inks[ink+1], "changed copy"})
		}
	}
	return append(swatches, swatch{inks[interruptionInk], "interruption"}, swatch{inks[flankInk], "flank"})
}

// units counts the main motif, as the table does, or else the first that the allele has.
func (p painter) units(s repeat.Structure) string {
	for m, motif := range p.motifs {
		if len(motif) > longestNamed {
			motif = number.Count(len(motif), "base")
		}
		if units := s.Units(m); units > 0 {
			return fmt.Sprintf("%d × %s", units, motif)
		}
	}
	return "no repeat"
}
