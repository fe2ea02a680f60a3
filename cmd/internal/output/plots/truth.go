package plots

import (
	"image/color"

	"gonum.org/v1/plot/text"
	"gonum.org/v1/plot/vg"
	"gonum.org/v1/plot/vg/draw"
)

// makeup is how a block agrees with the true labels. Hundreds of labels cannot each have a colour,
// so the colours show the two ways to be wrong: labels that are mixed, and a label that is split.
type makeup struct {
	label string  // the commonest
	share float64 // of the block that has it
	split bool    // another block has more of that label
}

var wholeColour, splitColour, mixedColour = colours[0], colours[5], colours[1]

// makeups takes each block's counts of labels.
func makeups(truth []map[string]int) []makeup {
	homes := map[string]int{} // the first block with the most of each label
	for k, counts := range truth {
		for label, n := range counts {
			if home, ok := homes[label]; !ok || n > truth[home][label] {
				homes[label] = k
			}
		}
	}
	var all []makeup
	for k, counts := range truth {
		commonest, most, total := "", 0, 0
		for label, n := range counts {
			if total += n; n > most || n == most && label < commonest {
				commonest, most = label, n
			}
		}
		all = append(all, makeup{commonest, float64(most) / float64(max(total, 1)), homes[commonest] != k})
	}
	return all
}

// draw fills a bar with the share of the commonest label, and then the rest.
func (m makeup) draw(c draw.Canvas, bar vg.Rectangle) {
	if m.share == 0 {
		return
	}
	// The two parts lie side by side: a colour underneath would tint a bar that is thinner than a pixel.
	rest := bar
	bar.Max.X = bar.Min.X + vg.Length(bar.Size().X*vg.Length(m.share))
	if rest.Min.X = bar.Max.X; m.share < 1 {
		fill(c, mixedColour, rest)
	}
	if m.split {
		fill(c, splitColour, bar)
	} else {
		fill(c, wholeColour, bar)
	}
}

// drawMakeupKey explains the bars in a line that starts at a point.
func drawMakeupKey(c draw.Canvas, at vg.Point, unit string) {
	const swatch = 8
	style := lettering(9, text.XLeft)
	for _, entry := range []struct {
		colour color.Color
		means  string
	}{
		{wholeColour, "the " + unit + "'s commonest true label"},
		{splitColour, "the same, if more of that label is elsewhere"},
		{mixedColour, "other labels"},
	} {
		fill(c, entry.colour, rectangle(at.X, at.Y-swatch/2, at.X+swatch, at.Y+swatch/2))
		at.X += swatch + 3
		c.FillText(style, at, entry.means)
		// An SVG's viewer may put a wider font in place of ours.
		at.X += vg.Length(1.15*style.Width(entry.means)) + margin
	}
}
