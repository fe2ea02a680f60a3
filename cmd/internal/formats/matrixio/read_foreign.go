package matrixio

import (
	"errors"
	"fmt"
	"regexp"
)

// foreign are the formats that are given by mistake, or that cannot be read. They are looked for
// only after reading has failed, so a pattern that matches too much costs no one a result.
var foreign = []struct {
	start   string // a pattern for the first lines
	message string
}{
	{`(?i)\A#mega`, "is in MEGA's own format; export the matrix from MEGA as CSV"},
	{`(?i)\A#nexus`, "is a NEXUS file; write the distances as a PHYLIP or CSV matrix"},
	{`\A%%MatrixMarket`, "is a Matrix Market file; write a square matrix, or lines of two ids and a distance"},
	{`\A *Table of similarity`, "is PHYLIP's table of similarities, not distances; choose a distance in the menu of dnadist or protdist"},
	{`\A[#\s]+Percent Identity +Matrix`,
		"is Clustal's matrix of percent identities, not distances; write one with clustalo --full --distmat-out"},
	{`(?m)\A(#.*\n)*[^\t\n]+\t[^\t\n]+\t[0-9.]+(\t-?[0-9]+){7}\t[-0-9.eE+]+\t *[0-9.]+$`,
		"is a table of hits from BLAST, vsearch, DIAMOND or MMseqs2, whose third column is an identity; write lines of two ids and a distance, such as 100 minus the percent identity"},
	{`\A[HSNC]\t[0-9*]+\t[0-9*]+\t[0-9.*]+\t[-+.*]\t`, "is a .uc file of vsearch or USEARCH, which holds hits and clusters, not distances"},
	{`\A([^\t\n]+(\t[0-9]+){3}\t)[-+]\t[^\t\n]+(\t[0-9]+){6}`, "is a PAF file of alignments, not distances"},
	{`\A\(.*[,:]`, "is a Newick tree, not distances"},
	{`\A([0-9]+\.[0-9eE+-]+\n){2}`, "has one number on each line, like the condensed vector of SciPy's pdist; save scipy.spatial.distance.squareform of it"},
	{`\Aid\tcluster\t`, "is a table of clusters, not distances; wad-extract reads it"},
}

// printed matches a header that is indented to stand over columns of numbers.
const printed = `\A {2,}\S.*\n\S.* -?[0-9.]+ *\n`

// firstLines returns the start of the input, for explain.
func firstLines(in *lines) []byte {
	const longest = 1000
	var start []byte
	for k := range sampleLines {
		if l, ok := in.peek(k); ok {
			start = append(append(start, l.text[:min(len(l.text), longest)]...), '\n')
		}
	}
	return start
}

// explain names the format of an input that could not be read, if its start shows one.
func explain(err error, start []byte) error {
	for _, format := range foreign {
		if regexp.MustCompile(format.start).Match(start) {
			return errors.New(format.message)
		}
	}
	if regexp.MustCompile(printed).Match(start) {
		return fmt.Errorf("%w; if it was printed for reading, by R or by PHYLIP's human-readable form, write it with write.csv(as.matrix(d)) or PHYLIP's square form", err)
	}
	return err
}
