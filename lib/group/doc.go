// Package group sorts reads into groups, such as the loci or amplicons that they came from, with
// nothing to choose. [Find] does it for sequences in memory, and [FindIn] for runs of millions that
// are kept elsewhere. An [Assigner] places further reads in the groups that were found.
//
// The method is the same at every size, and docs/grouping.md gives the reason for each step.
//
//  1. Equal sequences are taken as one, and put in an order that depends on their content alone.
//  2. A sample is drawn in rounds. Each round passes over the reads that fit a group which has
//     enough members already, so the sample keeps what is rare. A small input is all sample.
//  3. Each read of the sample is compared with a few that share long n-grams with it. That shows
//     whether both strands are present, and how many errors the read has, which are divided out.
//  4. Average linkage builds a tree of the sample, which is parted at its wide gaps, and then cut
//     where the groups stand out best. Groups that are pieces of one long molecule are joined.
//  5. Every read goes to the group whose members it is most like, or is noise.
//
// Each stage is a package under internal, and docs/architecture.md lists them.
//
// Which pairs are compared is a heuristic's choice. Each similarity is exact: it is one minus the
// weighted angle distance on square-root counts, scaled to run from 0 to 1. Time and memory grow in
// step with the input, and the result is the same on every machine and number of threads.
//
// Unlike the other packages, this one folds the case of sequences and reads U as T, except in text.
package group
