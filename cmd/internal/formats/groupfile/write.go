package groupfile

import (
	"bufio"
	"fmt"
	"strings"

	"wad/lib/group"
)

type writer struct {
	*Saved
	out *bufio.Writer
	sum digest
}

// Write leaves errors for out's Flush to return.
func Write(out *bufio.Writer, s Saved) {
	w, strand := writer{&s, out, newDigest()}, Strand(s.BothStrands)
	if s.PlusOnly {
		strand = plusOnly
	}
	w.record(opening, "", keyVersion, s.version(), keyAlphabet, s.Alphabet, keyAlphabetSize, s.AlphabetSize,
		keyStrand, strand, keySimilarity, s.Similarity)
	for number := range s.Groups {
		w.group(number)
	}
	// No line follows the last header, so that losing any byte but the last line end shows.
	out.WriteString(">" + closing + " " + keyDigest + "=" + w.sum.String() + "\n")
}

func (w writer) group(number int) {
	g, written := &w.Groups[number], 0
	for part, members := range append([][]group.Member{g.Members}, g.OtherParts...) {
		for i, m := range members {
			fields := []any{keyID, w.IDs[m.Record], keyCopies, m.Copies, keyFidelity, m.Fidelity}
			if written == 0 {
				fields = append(fields,
					keyMedoid, w.IDs[g.Medoid], keyReads, g.Reads, keyCut, g.Cut, keyLeastFidelity, g.LeastFidelity)
			}
			if written == 0 && w.Labels != nil {
				fields = append(fields, keyLabel, w.Labels[number])
			}
			if i == 0 && part > 0 {
				fields = append(fields, keyPart, part+1)
			}
			w.record(memberName(number, written), string(m.Seq), fields...)
			written++
		}
	}
}

// record takes each field as a key and a value.
func (w writer) record(name, seq string, fields ...any) {
	header := []string{name}
	for i := 0; i < len(fields); i += 2 {
		header = append(header, fmt.Sprintf("%v=%s", fields[i], escape(fmt.Sprint(fields[i+1]))))
	}
	line, seq := strings.Join(header, " "), escape(seq)
	w.sum.add(line, seq)
	w.out.WriteString(">" + line + "\n" + seq + "\n")
}
