package groupfile

import (
	"bufio"
	"fmt"
	"strings"
)

// Write leaves errors for out's Flush to return.
func Write(out *bufio.Writer, s Saved) {
	sum := newDigest()
	record := func(name, seq string, fields ...any) {
		header := []string{name}
		for i := 0; i < len(fields); i += 2 {
			header = append(header, fmt.Sprintf("%v=%s", fields[i], escape(fmt.Sprint(fields[i+1]))))
		}
		line, seq := strings.Join(header, " "), escape(seq)
		sum.add(line, seq)
		out.WriteString(">" + line + "\n" + seq + "\n")
	}
	record(opening, "", keyVersion, version, keyAlphabet, s.Alphabet, keyAlphabetSize, s.AlphabetSize,
		keyStrand, Strand(s.BothStrands), keySimilarity, s.Similarity)
	for number, g := range s.Groups {
		for i, m := range g.Members {
			fields := []any{keyID, s.IDs[m.Record], keyCopies, m.Copies, keyFidelity, m.Fidelity}
			if i == 0 {
				fields = append(fields, keyMedoid, s.IDs[g.Medoid], keyReads, g.Reads, keyCut, g.Cut, keyLeastFidelity, g.LeastFidelity)
			}
			record(memberName(number, i), string(m.Seq), fields...)
		}
	}
	// No line follows the last header, so that losing any byte but the last line end shows.
	out.WriteString(">" + closing + " " + keyDigest + "=" + sum.String() + "\n")
}
