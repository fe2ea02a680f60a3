package resolve_test

import (
	"slices"
	"testing"

	"wad/lib/variant/internal/consensus"
	"wad/lib/variant/internal/dna"
	"wad/lib/variant/internal/errormodel"
	"wad/lib/variant/internal/pileup"
	"wad/lib/variant/internal/resolve"
	sim "wad/lib/variant/internal/testreads"
)

// Reads that take a wrong turn at the first sites leave strays in every branch, which must be gathered.
func TestEachMoleculeGetsOneLeafWithItsReads(t *testing.T) {
	for seed := range uint64(4) {
		m := sim.New(seed)
		a := m.DNA(500)
		molecules := []string{a, sim.Change(a, 100), sim.Change(a, 100, 200), sim.Change(a, 100, 200, 300), sim.Change(a, 400), m.DNA(500)}
		var rows []pileup.Row
		for _, seq := range molecules {
			rows = append(rows, m.Rows(150, sim.Nanopore, seq)...)
		}
		r := resolve.Resolver{Builder: consensus.Builder{Model: errormodel.Learn([]*pileup.Pile{sim.Pile(a, rows[:150])})}}
		leaves := r.Resolve(t.Context(), append(rows, sim.Row(m.DNA(500))))
		for _, leaf := range leaves {
			seq := string(dna.Letters(leaf.Bases))
			if !slices.Contains(molecules, seq) || len(leaf.Rows) < 125 || len(leaf.Rows) > 175 || leaf.Odds < 7 || len(leaves) != len(molecules) {
				t.Errorf("seed %d: of %d leaves, one has molecule %d, %d reads and the odds %.1f", seed, len(leaves), slices.Index(molecules, seq), len(leaf.Rows), leaf.Odds)
			}
		}
	}
}
