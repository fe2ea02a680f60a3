package dereplicate

// Equal reads may have been read apart, without error, or be one read that was given again: a glob may
// catch a merged file as well as its parts. Only the first kind tells anything about the groups. Accurate
// reads make uneven counts: most sequences are read once, and a few very often. A file that is given
// again multiplies many counts by one small number.

const (
	// MostRepeats is the most times that a file is likely to be given by accident.
	MostRepeats = 10
	// fewestCopies is the fewest equal reads that count as more than one.
	fewestCopies = 4
	// fewestForRepeats is the fewest distinct sequences whose counts can show that they were repeated.
	fewestForRepeats = 8
	// A count is too common for accurate reads if it has one sequence for every rarestRepeat that are read once.
	rarestRepeat = 10
)

// repetition is how an input seems to have been repeated.
type repetition struct {
	whole int64                 // the times that all of it was given
	part  [MostRepeats + 1]bool // whether a part of that was given so many times
}

func findRepetition(runs []run) repetition {
	var divisor int64
	for _, r := range runs {
		for n := r.reads; n != 0; {
			divisor, n = n, divisor%n
		}
	}
	// A handful of sequences with tens of reads each are molecules, read without error.
	if divisor == 0 || divisor > MostRepeats && len(runs) < fewestForRepeats {
		divisor = 1
	}
	var sequences [MostRepeats + 1]int // by count
	for _, r := range runs {
		if count := r.reads / divisor; count <= MostRepeats {
			sequences[count]++
		}
	}
	found, once := repetition{whole: divisor}, sequences[1]
	for count, n := range sequences {
		// With hardly any read once, it is a table of molecules that has these counts.
		found.part[count] = n >= fewestForRepeats && n*rarestRepeat >= once && once*rarestRepeat >= n
	}
	return found
}

// copies returns how many of so many equal reads may have been read apart.
func (r *repetition) copies(reads int64) int64 {
	count := reads / r.whole
	if count < fewestCopies || count <= MostRepeats && r.part[count] {
		return 1
	}
	return count
}

// Copies returns how many of the reads of a distinct sequence may have been read apart.
func (in *Input) Copies(id int32) int64 { return in.repetition.copies(in.Distinct[id].Reads) }
