package plots

import (
	"fmt"
	"math"
	"math/rand/v2"
	"os"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
	"testing"

	"gonum.org/v1/plot/vg/draw"
	"gonum.org/v1/plot/vg/recorder"

	"wad/cmd/internal/formats/number"
	"wad/lib/cluster"
)

// family is which of a few sets of alike groups a group is in; its number does not tell.
func family(group int) int { return group * group % 7 }

func exampleGroups(n int) Groups {
	g := Groups{Noise: 3 * n, Cut: 0.5, Cuts: []float64{0.2, 0.35, 0.5, 0.65, 0.8}, Scores: []float64{0.3, 0.6, 0.8, 0.7, math.NaN()}}
	for k := range n {
		g.Sizes = append(g.Sizes, 2+20000/(k+1))
		g.Truth = append(g.Truth, map[string]int{fmt.Sprint("locus", k-k%5/4): g.Sizes[k], "stray": k % 3 / 2 * g.Sizes[k] / 4})
	}
	g.Similarity = func(a, b int) float64 {
		switch {
		case a == b:
			return 0.95
		case family(a) == family(b):
			return 0.45 - 0.3*math.Abs(float64(a%11-b%11))/11
		}
		return 0.02
	}
	return g
}

// drawn returns the bytes of a picture.
func drawn(t *testing.T, picture interface{ Save(*File) error }, name string) string {
	t.Helper()
	name = filepath.Join(t.TempDir(), name)
	file, err := Create(name)
	if err != nil {
		t.Fatal(err)
	}
	if err := picture.Save(file); err != nil {
		t.Fatal(err)
	}
	content, err := os.ReadFile(name)
	if err != nil {
		t.Fatal(err)
	}
	return string(content)
}

func TestAnyNumberOfGroupsIsDrawn(t *testing.T) {
	for _, n := range []int{0, 1, 5, 61, 134, 50_000} {
		g := exampleGroups(n)
		svg := drawn(t, g, "groups.svg")
		if !strings.Contains(svg, number.Count(n, "group")) || regexp.MustCompile(`[ ,"](NaN|[+-]Inf)`).MatchString(svg) {
			t.Errorf("%d groups: the picture lacks its title, or has a coordinate that is no number", n)
		}
	}
}

func TestGroupsAreTheSameBytesEachTime(t *testing.T) {
	g := exampleGroups(5)
	g.Cuts, g.Scores = nil, nil
	g.Truth[0] = map[string]int{"a": 2, "b": 2, "c": 2, "θ": 2}
	for _, name := range []string{"groups.svg", "groups.pdf"} {
		if first, second := drawn(t, g, name), drawn(t, g, name); first != second {
			t.Errorf("%s differs", name)
		}
	}
}

func TestLikeGroupsAreSideBySide(t *testing.T) {
	var families []int
	for _, b := range exampleGroups(40).heatMap().blocks {
		families = append(families, family(b.number))
	}
	if runs := slices.Compact(families); len(runs) != 4 {
		t.Errorf("four families lie in the runs %v", runs)
	}
}

func TestMakeupsTellMixedFromSplit(t *testing.T) {
	got := makeups([]map[string]int{{"a": 3, "b": 1}, {"a": 2}, {"c": 1, "b": 1}})
	if want := []makeup{{"a", 0.75, false}, {"a", 1, true}, {"b", 0.5, true}}; !slices.Equal(got, want) {
		t.Errorf("got %v, want %v", got, want)
	}
}

func TestPureBarHasOneColour(t *testing.T) {
	var canvas recorder.Canvas
	makeup{share: 1}.draw(draw.NewCanvas(&canvas, 10, 10), rectangle(0, 0, 10, 0.3))
	for _, action := range canvas.Actions {
		if set, ok := action.(*recorder.SetColor); ok && set.Color != wholeColour {
			t.Errorf("it is also painted %v", set.Color)
		}
	}
}

// Points on a line, shuffled, must be drawn along it, and each cell must be its distance.
func TestClustersAreDrawnInTheOrderOfTheirLikeness(t *testing.T) {
	at := []float64{0, 1, 10, 11, 22, 23, 36, 37, 52, 53, -5, 59}
	rand.New(rand.NewPCG(1, 2)).Shuffle(len(at), func(i, j int) { at[i], at[j] = at[j], at[i] })
	p := Picture{Records: len(at), Settings: cluster.Settings{Eps: 2, MinSamples: 2}}
	var pairs []cluster.Pair
	for i, x := range at {
		p.IDs, p.Truth = append(p.IDs, fmt.Sprint("at", x)), append(p.Truth, fmt.Sprint("tens", int(x)/10))
		for j, y := range at[:i] {
			pairs = append(pairs, cluster.Pair{I: j, J: i, Distance: math.Abs(x - y)})
		}
	}
	var err error
	if p.Distances, err = cluster.FromPairs(len(at), slices.Values(pairs), 100); err != nil {
		t.Fatal(err)
	}
	if p.Clustering, err = cluster.DBSCAN(t.Context(), p.Distances, p.Settings, cluster.Options{}); err != nil {
		t.Fatal(err)
	}
	members := p.members()
	var starts []float64
	for _, points := range members[:5] {
		starts = append(starts, at[points[0]])
	}
	rising := starts[0] < starts[1]
	if !rising {
		slices.Reverse(starts)
	}
	if noise := members[5]; !slices.IsSorted(starts) || at[noise[0]] < at[noise[1]] != rising {
		t.Errorf("the points %v are drawn as %v", at, members)
	}
	order := slices.Concat(members...)
	cells, near, far := p.cells(order)
	for a, i := range order {
		for b, j := range order {
			if got := near + cells[a][b]*(far-near); math.Abs(got-math.Abs(at[i]-at[j])) > 1e-9 {
				t.Fatalf("%v and %v are drawn %v apart", at[i], at[j], got)
			}
		}
	}
	svg := drawn(t, p, "clusters.svg")
	for _, want := range []string{">at59<", ">tens3<", ">noise<"} {
		if !strings.Contains(svg, want) {
			t.Errorf("the picture lacks %s", want)
		}
	}
}
