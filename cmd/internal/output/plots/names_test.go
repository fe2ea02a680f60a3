package plots

import (
	"fmt"
	"html"
	"math"
	"regexp"
	"slices"
	"strconv"
	"strings"
	"testing"

	"gonum.org/v1/plot/text"
	"gonum.org/v1/plot/vg"

	"wad/lib/cluster"
)

// word is a text of a picture, with the box around its digits and capitals.
type word struct {
	text string
	box  vg.Rectangle
}

func (w word) middle() vg.Point { return w.box.Min.Add(w.box.Max).Scale(0.5) }

func lengths(numbers []string) (all []vg.Length) {
	for _, number := range numbers {
		x, _ := strconv.ParseFloat(number, 64)
		all = append(all, vg.Length(x))
	}
	return all
}

func wordsOf(svg string) (words []word) {
	texts := regexp.MustCompile(`(rotate\(90\)">\s*)?<text x="(.*?)" y="(.*?)"[^>]*font-size:([\d.]+)px[^>]*>(.*?)<`)
	for _, m := range texts.FindAllStringSubmatch(svg, -1) {
		n, content := lengths(m[2:5]), html.UnescapeString(m[5])
		x, y, width, height := n[0], -n[1], lettering(n[2], text.XLeft).Width(content), 0.72*n[2]
		box := rectangle(x, y, x+width, y+height)
		if m[1] != "" {
			box = rectangle(-y-height, x, -y, x+width)
		}
		words = append(words, word{content, box})
	}
	return words
}

// leadersOf returns the two ends of each line of three strokes.
func leadersOf(svg string) (leaders [][2]vg.Point) {
	lines := regexp.MustCompile(`d="M([\d.]+),([\d.]+)(?:L[\d.,]+){2}L([\d.]+),([\d.]+)" style="fill:none`)
	for _, m := range lines.FindAllStringSubmatch(svg, -1) {
		n := lengths(m[1:])
		leaders = append(leaders, [2]vg.Point{{X: n[0], Y: n[1]}, {X: n[2], Y: n[3]}})
	}
	return leaders
}

// squareOf returns where the cells are, which is the first square image.
func squareOf(t *testing.T, svg string) vg.Rectangle {
	t.Helper()
	for _, m := range regexp.MustCompile(`<image x="(.*?)" y="(.*?)" width="(.*?)" height="(.*?)"`).FindAllStringSubmatch(svg, -1) {
		if n := lengths(m[1:]); near(n[2], n[3]) {
			return rectangle(n[0], -n[1]-n[3], n[0]+n[2], -n[1])
		}
	}
	t.Fatal("the picture has no map")
	return vg.Rectangle{}
}

func near(a, b vg.Length) bool { return math.Abs(float64(a-b)) < 0.5 }

// exampleClusters has clusters of the given sizes, none of them like another.
func exampleClusters(t *testing.T, sizes []int) Picture {
	t.Helper()
	p := Picture{Settings: cluster.Settings{Eps: 0.2, MinSamples: 2}}
	var pairs []cluster.Pair
	for k, size := range sizes {
		first := len(p.IDs)
		for i := range size {
			p.IDs, p.Truth = append(p.IDs, fmt.Sprint("read", first+i)), append(p.Truth, fmt.Sprint("locus", k))
			if i > 0 {
				pairs = append(pairs, cluster.Pair{I: first, J: first + i, Distance: 0.1})
			}
		}
	}
	p.Records = len(p.IDs)
	var err error
	if p.Distances, err = cluster.FromPairs(p.Records, slices.Values(pairs), 1); err != nil {
		t.Fatal(err)
	}
	if p.Clustering, err = cluster.DBSCAN(t.Context(), p.Distances, p.Settings, cluster.Options{}); err != nil {
		t.Fatal(err)
	}
	return p
}

func TestNamesAreTiedToTheirRowsAndColumns(t *testing.T) {
	for _, c := range []struct {
		sizes []int
		named int // so many of the first must be
	}{
		{[]int{30, 20}, 2},
		{append([]int{500, 200}, slices.Repeat([]int{2}, 6)...), 8},
		{append([]int{900}, slices.Repeat([]int{2}, 70)...), 10},
		{slices.Repeat([]int{2}, 100), 100},
		{append([]int{9, 8, 7, 6, 5, 4, 3}, slices.Repeat([]int{2}, 993)...), 7},
	} {
		t.Run(strconv.Itoa(len(c.sizes)), func(t *testing.T) {
			p := exampleClusters(t, c.sizes)
			svg := drawn(t, p, "clusters.svg")
			words, leaders, square := wordsOf(svg), leadersOf(svg), squareOf(t, svg)
			checkApart(t, words)
			depths, rows := map[string]vg.Length{}, 0
			for _, b := range p.heatMap().blocks {
				depths[strconv.Itoa(b.number)] = square.Size().Y * vg.Length(2*rows+b.rows) / vg.Length(2*p.Records)
				rows += b.rows
			}
			// Each edge gives a point's depth along the map, and how far out from it the point is.
			for edge, place := range map[string]func(vg.Point) (depth, out vg.Length){
				"left":  func(p vg.Point) (_, _ vg.Length) { return square.Max.Y - p.Y, square.Min.X - p.X },
				"right": func(p vg.Point) (_, _ vg.Length) { return square.Max.Y - p.Y, p.X - square.Max.X },
				"top":   func(p vg.Point) (_, _ vg.Length) { return p.X - square.Min.X, p.Y - square.Max.Y },
			} {
				var named []string
				var starts []vg.Length
				for _, w := range words {
					number, isLabel := strings.CutPrefix(w.text, "locus")
					want, isName := depths[number]
					depth, out := place(w.middle())
					if !isName || isLabel != (edge == "right") || out < 0 || depth > square.Size().X {
						continue
					}
					tied := slices.ContainsFunc(leaders, func(ends [2]vg.Point) bool {
						from, _ := place(ends[0])
						to, end := place(ends[1])
						return near(from, want) && near(to, depth) && end > 0
					})
					if !tied && !near(depth, want) {
						t.Errorf("%s: %s is at %.1f, and its rows at %.1f", edge, w.text, depth, want)
					}
					_, a := place(w.box.Min)
					_, b := place(w.box.Max)
					named, starts = append(named, number), append(starts, min(a, b))
				}
				for k := range c.named {
					if !slices.Contains(named, strconv.Itoa(k)) {
						t.Fatalf("%s: cluster %d has no name", edge, k)
					}
				}
				if !near(slices.Min(starts), slices.Max(starts)) {
					t.Errorf("%s: the names are staggered", edge)
				}
				unnamed := len(c.sizes) - len(named)
				if strings.Contains(svg, fmt.Sprintf("no room to name %d of", unnamed)) != (unnamed > 0) {
					t.Errorf("%s: the caption is wrong about %d without a name", edge, unnamed)
				}
			}
		})
	}
}

func TestNoTextOverlaps(t *testing.T) {
	for _, n := range []int{2, 14, 15, 40, 60, 101, 999, 9000, 50_000} {
		t.Run(fmt.Sprint(n, " groups"), func(t *testing.T) {
			checkApart(t, wordsOf(drawn(t, exampleGroups(n), "groups.svg")))
		})
	}
	for _, eps := range []float64{0.00014, 0.00059, 0.0059, 0.14, 1400} {
		t.Run(fmt.Sprint("eps ", eps), func(t *testing.T) {
			p := exampleClusters(t, slices.Repeat([]int{2}, mostNamed/2))
			p.Settings.Eps = eps
			checkApart(t, wordsOf(drawn(t, p, "clusters.svg")))
		})
	}
}

// checkApart wants a gap between any two texts, so that two numbers do not read as one.
func checkApart(t *testing.T, words []word) {
	t.Helper()
	const gap = 1.5
	if len(words) == 0 {
		t.Fatal("the picture has no text")
	}
	for k, a := range words {
		for _, b := range words[:k] {
			if max(a.box.Min.X-b.box.Max.X, b.box.Min.X-a.box.Max.X, a.box.Min.Y-b.box.Max.Y, b.box.Min.Y-a.box.Max.Y) < gap {
				t.Fatalf("%q runs into %q", a.text, b.text)
			}
		}
	}
}
