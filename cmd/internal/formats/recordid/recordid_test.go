package recordid

import (
	"slices"
	"strings"
	"testing"
)

func TestUnique(t *testing.T) {
	for given, want := range map[string]string{
		"a b c":                      "a b c",
		"x y x x":                    "x y x_2 x_3",
		"x x x_2":                    "x x_3 x_2",
		"x x_2 x_2 x":                "x x_2 x_2_2 x_3",
		"x;size=3 x;size=3 x;size=4": "x;size=3 x_2;size=3 x;size=4",
		"x;size=3; x;size=3;":        "x;size=3; x_2;size=3;",
	} {
		before, ids := strings.Fields(given), strings.Fields(given)
		renamed := Unique(ids)
		if !slices.Equal(ids, strings.Fields(want)) {
			t.Errorf("%s: got %v, want %s", given, ids, want)
		}
		for i, id := range ids {
			if original, _ := Original(id); slices.Contains(renamed, i) != (id != before[i]) || id != before[i] && original != before[i] {
				t.Errorf("%s: renamed %v, and %s comes from %q", given, renamed, id, original)
			}
		}
	}
}

func TestOriginalKnowsOnlyOurSuffixes(t *testing.T) {
	for _, id := range []string{"x", "2", "x_", "x_1", "x_02", "x_+2", "x_2b", "x;size=1_2"} {
		if original, ok := Original(id); ok {
			t.Errorf("%s comes from %q", id, original)
		}
	}
}
