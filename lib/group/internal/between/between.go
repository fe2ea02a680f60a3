// Package between takes the members of the groups, and tells where several groups come from one molecule:
// as pieces of it (pieces.go), or with different barcodes on it (ends.go).
package between

// leastComplexity leaves out tandem repeats, which match other loci of their motif just as well.
const leastComplexity = 0.8
