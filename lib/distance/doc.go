// Package distance compares two strings by the weighted angle distance
//
//	d_ρ(S, T) = Σ ρⁿ θ_n(S, T),   n = 1, 2, …
//
// where θ_n is the angle between the strings' vectors of n-gram counts: 0 if neither has an
// n-gram, and π/2 if only one has. It is a metric for every ρ > 0, and a change in the number of
// copies of a repeat moves it little. The method is from Grant Molnar, "A weighted angle distance
// on strings". The package also has the five distances that the paper compares it with.
//
// [Between] is the short way to one distance. A [Comparer] takes [Options] and reuses its memory
// from pair to pair. For all pairs of a set, package wad/lib/matrix is far faster, and gives the
// same bits.
//
// Time and memory are linear in the strings' lengths. With raw counts the relative error is below
// 1e-12, and results are identical on every machine.
package distance
