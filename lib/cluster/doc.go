// Package cluster groups points by their distances alone.
//
// [FromTriangle] and [FromPairs] wrap the distances, which may come from any measure, and
// [FromIndex] and [FromIndexWithin] compute them for the strings of a [wad/lib/matrix.Index].
// [DBSCAN] clusters them, with the labels that scikit-learn gives, and finds each cluster's medoid
// and the silhouette. [Tune] chooses DBSCAN's settings from the scores that [Sweep] gives every eps.
// [Agreement] compares clusters with known labels.
//
// A [Distances] never changes, so goroutines may share one, and every function may be called from
// several at once. Results are the same, bit for bit, for any number of threads.
package cluster
