package simulate

import (
	"cmp"
	"fmt"
	"math/rand/v2"
	"slices"
	"strings"
)

// A tract is so many copies of a motif.
type tract struct {
	motif  string
	copies int
}

func (t tract) dna() string { return strings.Repeat(t.motif, t.copies) }

// A repeat is an allele of a region. Its tracts line up with those of the region's reference.
type repeat struct {
	tracts []tract
	mosaic int // the cells differ by up to this many units either way
}

// fmr1 puts an AGG between runs of CGG.
func fmr1(mosaic int, runs ...int) repeat {
	var tracts []tract
	for _, copies := range runs {
		tracts = append(tracts, tract{"AGG", 1}, tract{"CGG", copies})
	}
	return repeat{tracts[1:], mosaic}
}

func htt(cag, ccg int) repeat {
	return repeat{tracts: []tract{{"CAG", cag}, {"CAACAGCCGCCA", 1}, {"CCG", ccg}}}
}

func rfc1(motif string, copies int) repeat { return repeat{tracts: []tract{{motif, copies}}} }

var family = []string{"mother", "father", "child"}

// familyRegions are in the order of a sorted file. The child's first allele is the mother's.
var familyRegions = []struct {
	name, chromosome string
	start            int
	reference        repeat
	alleles          [][]repeat // of each of the family
}{
	{"HTT", "chr4", 1000, htt(19, 7), [][]repeat{
		{htt(17, 7), htt(23, 7)}, {htt(17, 10), htt(19, 7)}, {htt(23, 7), htt(17, 10)},
	}},
	{"RFC1", "chr4", 3000, rfc1("AAAAG", 11), [][]repeat{
		{rfc1("AAAAG", 11), rfc1("AAAAG", 11)}, {rfc1("AAAAG", 9), rfc1("AAGGG", 120)}, {rfc1("AAAAG", 11), rfc1("AAGGG", 120)},
	}},
	{"FMR1", "chrX", 1000, fmr1(0, 10, 9), [][]repeat{
		{fmr1(0, 10, 9, 9), fmr1(0, 9, 70)}, {fmr1(0, 10, 19)}, {fmr1(25, 9, 260), fmr1(0, 10, 19)},
	}},
}

// spell returns an allele's bases, and its name in bracket notation.
func (r repeat) spell() (dna, name string) {
	for _, t := range r.tracts {
		if dna += t.dna(); t.copies == 1 {
			name += " " + t.motif
		} else {
			name += fmt.Sprintf(" [%s]%d", t.motif, t.copies)
		}
	}
	return dna, name
}

// slipped returns the allele as one molecule has it. The tract with the most copies is the one that varies.
func (r repeat) slipped(rng *rand.Rand) repeat {
	r.tracts = slices.Clone(r.tracts)
	longest := slices.Index(r.tracts, slices.MaxFunc(r.tracts, func(a, b tract) int { return cmp.Compare(a.copies, b.copies) }))
	r.tracts[longest].copies += stutter(rng) + rng.IntN(r.mosaic+1) - rng.IntN(r.mosaic+1)
	return r
}

// alignTo returns a letter of CIGAR for each column. A gap is at its tract's left end, as aligners put it.
func (r repeat) alignTo(reference repeat) (cigar string) {
	for i, t := range r.tracts {
		has, was := len(t.dna()), 0
		if i < len(reference.tracts) {
			was = len(reference.tracts[i].dna())
		}
		cigar += strings.Repeat("I", max(0, has-was)) + strings.Repeat("D", max(0, was-has)) + strings.Repeat("M", min(has, was))
	}
	return cigar
}

// chain returns the CIGAR of a read against the reference, from the letters of the read against
// its molecule and of the molecule against the reference.
func chain(read, molecule string) (cigar string) {
	var letters string
	for read != "" || molecule != "" {
		switch {
		case strings.HasPrefix(read, "I"):
			letters, read = letters+"I", read[1:]
		case molecule[0] == 'D':
			letters, molecule = letters+"D", molecule[1:]
		default: // an added base that the read lost leaves no column
			letters += map[string]string{"MM": "M", "MI": "I", "DM": "D"}[read[:1]+molecule[:1]]
			read, molecule = read[1:], molecule[1:]
		}
	}
	for letters != "" {
		rest := strings.TrimLeft(letters, letters[:1])
		cigar, letters = cigar+fmt.Sprint(len(letters)-len(rest))+letters[:1], rest
	}
	return cigar
}

// familyJob is HiFi reads of three repeats in a mother, a father and their daughter, aligned to a made-up reference.
func familyJob(rng *rand.Rand, files folder) {
	const shortestFlank, flank, reverseStrand = 150, 400, 16
	// No motif has a T, so these bases end a repeat where its region does.
	const edge = "TT"
	for _, name := range family {
		files.printf("family/"+name+".bam",
			"@HD\tVN:1.6\tSO:coordinate\n@SQ\tSN:chr4\tLN:5000\n@SQ\tSN:chrX\tLN:5000\n@RG\tID:%s\tPL:PACBIO\tSM:%[1]s\n", name)
	}
	hole := 0
	for _, region := range familyRegions {
		left, right := randomString(rng, bases, flank-len(edge))+edge, edge+randomString(rng, bases, flank-len(edge))
		reference, _ := region.reference.spell()
		files.printf("family/repeats.bed", "%s\t%d\t%d\t%s\n", region.chromosome, region.start, region.start+len(reference), region.name)
		for person, name := range family {
			linesAt := make([]string, flank)
			for _, allele := range region.alleles[person] {
				reads := between(rng, 12, 20)
				dna, structure := allele.spell()
				files.printf("truth.tsv", "family\t%s\t%s%s\t%d\t%s\n", name, region.name, structure, reads, dna)
				for range reads {
					from, to, copied := rng.IntN(flank-shortestFlank), between(rng, shortestFlank, flank), allele.slipped(rng)
					dna, _ := copied.spell()
					// Errors fall between the first and last bases, since an alignment cannot end in a gap.
					seq, qual, cigar := revio.read(rng, left[from+1:]+dna+right[:to-1])
					cigar = chain("M"+cigar+"M", strings.Repeat("M", flank-from)+copied.alignTo(region.reference)+strings.Repeat("M", to))
					hole += between(rng, 1, 9999)
					linesAt[from] += fmt.Sprintf("m84001_240301_100000_s1/%d/ccs\t%d\t%s\t%d\t60\t%s\t*\t0\t0\t%s\tI%sI\tRG:Z:%s\n",
						hole, reverseStrand*rng.IntN(2), region.chromosome, region.start-flank+from+1, cigar, left[from:from+1]+seq+right[to-1:to], qual, name)
				}
			}
			files["family/"+name+".bam"] += strings.Join(linesAt, "")
		}
	}
}
