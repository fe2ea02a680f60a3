// Package matrix computes the distances among many strings, or from queries to them, on all cores.
//
// [New] indexes the strings once. [Index.Square], [Index.Triangle] and [Index.Against] then give
// every distance, and [Index.Neighbors] and [Index.NeighborsOf] only the near ones, exactly and
// without trying every pair where the metric allows it. Each distance has the very bits that
// package wad/lib/distance gives for its pair, whatever the threads or the processor.
//
// Results stream: each method hands batches to a function, one at a time and in order, while the
// next are being computed. The slices are reused once the function returns, and an error from it
// ends the work. Beyond the index, memory stays under 1 GiB.
//
// The environment variable WAD_KERNEL (go, avx2 or avx512) forces the inner loops that are
// otherwise chosen for the processor.
package matrix
