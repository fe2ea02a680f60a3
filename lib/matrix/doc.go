// Package matrix computes the distances among many strings, or from queries to them, on all cores.
//
// [New] indexes the strings once. [Index.Square], [Index.Triangle] and [Index.Against] then give
// every distance, and [Index.Neighbors] and [Index.NeighborsOf] only the near ones, exactly and
// without trying every pair where the metric allows it. Each distance has the very bits that
// package wad/lib/distance gives for its pair, whatever the threads or the processor.
//
// Strings are compared as they are given: "acgt" and "ACGT" share no symbol. The command-line tools
// fold sequences to upper case as they read them, so do the same to get their distances.
//
// Results stream: each method hands batches to a function, one at a time and in order, while the
// next are being computed. The slices are reused once the function returns, and an error from it
// ends the work. Beyond the index, a call's memory stays under 1 GiB. Calls on one Index may overlap.
//
// On Linux the package asks the system, with madvise, to put its larger tables in huge pages. That
// applies to the whole 2 MiB pages of the Go heap that they lie in, and so can raise the resident
// memory of the program a little.
//
// The environment variable WAD_KERNEL (go, neon, avx2 or avx512) forces the inner loops that are
// otherwise chosen for the processor.
package matrix
