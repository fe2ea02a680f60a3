// Package variant finds the sequences that were in each sample of a run: its alleles, species or
// strains. [Find] goes from reads to variants, and [Merge] joins the variants of several runs.
//
// The steps are these, and docs/variants.md gives the reason for each.
//
//  1. The reads are sorted into groups by package group. One sample's reads of one group are a pool.
//  2. How the run errs is learnt from some of the pools.
//  3. Each pool is split in two again and again, by sites at which its reads differ or by the length
//     of a repeat, for as long as two molecules are likelier than one. Each part gets a consensus.
//  4. Every read is given to the molecule that it fits best, or is a chimera or noise.
//  5. Molecules that are made up of two commoner ones are marked as chimeras, and those that are the
//     same in several samples become one variant.
//
// Time and memory grow in step with the input. The result is the same on every machine and number
// of threads, but may improve from one release to the next.
package variant
