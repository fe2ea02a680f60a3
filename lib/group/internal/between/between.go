// Package between takes the members of the groups, and tells where several groups come from one molecule:
// as pieces of it (pieces.go), or with different barcodes on it (ends.go).
package between

import (
	"wad/lib/group/internal/assign"
	"wad/lib/group/internal/compare"
)

// leastComplexity leaves out tandem repeats, which match other loci of their motif just as well.
const leastComplexity = 0.8

// similarity is the corrected one between a member, which w is set to, and another that it has hit.
func similarity(w *assign.Worker, own *assign.Member, hit assign.Hit) float32 {
	return compare.Corrected(w.Adjusted(hit.Read, hit.OtherStrand), own.Fidelity, hit.Fidelity)
}
