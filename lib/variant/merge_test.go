package variant_test

import (
	"strings"
	"testing"

	"wad/lib/variant"
	sim "wad/lib/variant/internal/testreads"
)

func called(seq string, group, sample int, reads int64) variant.Variant {
	return variant.Variant{Seq: []byte(seq), Group: group, Calls: []variant.Call{{Sample: sample, Reads: reads, Share: 0.5}}}
}

func merge(t *testing.T, fixed int, earlier ...variant.Variant) []variant.Variant {
	t.Helper()
	merged, err := variant.Merge(t.Context(), earlier, variant.MergeOptions{FixedGroups: fixed})
	if err != nil {
		t.Fatal(err)
	}
	return merged
}

func TestMergeJoinsWhatDiffersOnlyInReachAndStrand(t *testing.T) {
	m := sim.New(1)
	a, other := m.DNA(300), m.DNA(300)
	b := sim.Change(a, 8)
	got := merge(t, 0, called(a, 0, 0, 50), called(other, 1, 0, 9), called(sim.Turn(a[5:290]), 2, 1, 30), called(sim.Turn(b), 2, 1, 20))
	if len(got) != 3 || string(got[0].Seq) != a || len(got[0].Calls) != 2 || string(got[1].Seq) != b || got[1].Group != 0 || got[2].Group != 1 {
		t.Errorf("got\n%s", describe(got))
	}
}

func TestMergeJoinsTheGroupsOfAllelesButNotOfLociWithOneMotif(t *testing.T) {
	m := sim.New(2)
	gata, other := locus(m, "GATA"), func(units int) string { return "CCTGC" + strings.Repeat("GATA", units) + "CGTTC" }
	got := merge(t, 0, called(gata(10), 0, 0, 9), called(gata(25), 1, 1, 8), called(other(12), 2, 0, 7), called("TTAGG"+other(12)[5:], 3, 1, 6))
	if len(got) != 4 || got[1].Group != 0 || got[2].Group != 1 || got[3].Group != 2 {
		t.Errorf("got\n%s", describe(got))
	}
}

func TestMergeKeepsFixedGroupsApart(t *testing.T) {
	a := sim.New(3).DNA(200)
	got := merge(t, 2, called(a, 1, 0, 9), called(a, 0, 0, 8), called(sim.Turn(a), 1, 1, 7), called(a, 5, 2, 3))
	if len(got) != 3 || got[0].Group != 1 || len(got[0].Calls) != 2 || got[1].Group != 0 || got[2].Group != 2 {
		t.Errorf("got\n%s", describe(got))
	}
}

func TestMergeTurnsAndRenumbersChimerasAndLeavesItsInput(t *testing.T) {
	a := sim.New(4).DNA(300)
	b := sim.Change(a, 50, 80, 220, 250)
	chimera := called(sim.Turn(a[:100]+b[100:]), 1, 1, 4)
	chimera.Calls[0].Chimera = &variant.Chimera{Left: 1, Right: 2, Junction: 200}
	got := merge(t, 0, chimera, called(sim.Turn(b), 1, 1, 20), called(sim.Turn(a), 1, 1, 30), called(a, 0, 0, 90))
	if want := (variant.Chimera{Left: 0, Right: 1, Junction: 100}); len(got) != 3 || *got[2].Calls[0].Chimera != want || chimera.Calls[0].Chimera.Left != 1 {
		t.Errorf("got\n%s", describe(got))
	}
}

func TestMergeRefuses(t *testing.T) {
	orphan := called("ACGT", 0, 0, 3)
	orphan.Calls[0].Chimera = &variant.Chimera{Left: 1}
	for want, v := range map[string]variant.Variant{"not DNA": called("MKV", 0, 0, 3), "no group": called("ACGT", variant.None, 0, 3), "parents": orphan} {
		if _, err := variant.Merge(t.Context(), []variant.Variant{v}, variant.MergeOptions{}); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("got %v, want %q", err, want)
		}
	}
}
