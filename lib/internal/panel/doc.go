// Package panel measures one string against hundreds of others at once. docs/engine.md defines its
// terms, and follows one small example through it.
//
// A Panel indexes its columns so that a Query gets the dot product B_n with every column, level by
// level, and the kernel turns a whole level into angles.
//
//   - The first K levels are dense: nearly every pair shares n-grams there, so the query's few
//     distinct n-grams are multiplied into a table of counts, many columns an instruction. Leading
//     levels that have no weight are skipped.
//   - Above K, shared n-grams are rare, and all lie inside maximal exact matches. One of length ℓ
//     adds ℓ − n + 1 to B_n. Each starts at a shared seed, a (K+1)-gram, with different symbols to
//     its left; so positions are filed by seed and left symbol, the query skips the group that
//     has its own left symbol, and one XOR of packed symbols gives most lengths.
//   - Two tandem repeats have a match for every copy of the motif. So the positions of a repeat
//     that share a seed are filed as one chain, whose matches all follow from one comparison.
//   - With square-root counts, the dense levels look each √(c·c′) up. Above them, the matches give
//     the raw products, which differ only for n-grams that repeat within a string. A trie lists
//     those, and the products are corrected for them.
//
// A pair costs its query's distinct n-grams up to K divided by the vector width, plus its matches,
// plus the levels that count. Long imperfect repeats have quadratically many matches. When the
// work passes what the linear algorithm would take, or a number would outgrow its type, the
// distance is deferred: the caller takes it from package distance, which gives the same bits.
package panel
