// Package repeat says what a tandem repeat is made of, as in [CGG]10 AGG [CGG]9, with no catalogue
// of loci. [Find] learns the motifs from all the alleles of a locus, so that they are spelt alike,
// and [Locus.Describe] writes one allele or read in them.
//
// The steps are these.
//
//  1. Each allele is scanned for arrays: stretches that resemble themselves one period earlier.
//  2. The best arrays give the motifs.
//  3. The copies of each motif are listed, and a sequence is cut into the runs of copies and the
//     bases between them that describe it most briefly.
//  4. Each motif is turned to the phase (CAG, AGC or GCA) in which the descriptions are shortest.
//
// Sequences are DNA in capitals. Time and memory grow in step with their length. The result is the
// same on every machine, but may improve from one release to the next.
package repeat
