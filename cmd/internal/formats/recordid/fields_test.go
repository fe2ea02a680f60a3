package recordid

import "testing"

func TestSize(t *testing.T) {
	for id, want := range map[string]struct {
		n    int64
		rest string
	}{
		"a": {0, "a"}, "": {0, ""}, "a;": {0, "a;"}, "a;fontsize=3": {0, "a;fontsize=3"}, "a size=3": {0, "a size=3"},
		"a;size=3": {3, "a"}, "a;size=3;": {3, "a"}, "a;Size=03": {3, "a"}, "size=3;a": {3, "a"},
		"a;size=3;sample=b;": {3, "a;sample=b;"}, "a;ee=1;size=3 b": {3, "a;ee=1 b"}, "a;size=1e+05": {100000, "a"},
	} {
		if n, ok, err := Size(id); n != want.n || ok != (n > 0) || err != nil || WithoutSize(id) != want.rest {
			t.Errorf("%q: got %d, %v, %v and %q, want %v", id, n, ok, err, WithoutSize(id), want)
		}
		if n, _, _ := Size(WithSize(id, 7)); n != 7 {
			t.Errorf("%q has the size %d, want 7", WithSize(id, 7), n)
		}
	}
	for _, bad := range []string{"", "0", "-2", "1.5", "3x", "0x10", "1_0", "NaN", "99999999999999999999"} {
		if _, ok, err := Size("a;size=" + bad); ok || err == nil {
			t.Errorf("size=%s is accepted", bad)
		}
	}
}

func TestSample(t *testing.T) {
	for id, want := range map[string]string{"a": "", "a;sample=": "", "a;subsample=x": "", "a;sample=x.1;size=2": "x.1", "a;size=2;sample=y z": "y"} {
		if got, ok := Sample(id); got != want || ok != (want != "") {
			t.Errorf("%q: got %q, %v, want %q", id, got, ok, want)
		}
	}
}
