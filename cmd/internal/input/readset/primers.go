package readset

import (
	"errors"
	"fmt"
	"io"
	"strings"

	"wad/cmd/internal/formats/seqio"
	"wad/lib/variant"
)

// ParsePrimers reads FWD,REV.
func ParsePrimers(text string) (variant.PrimerPair, error) {
	primers := strings.Split(strings.ToUpper(strings.Join(strings.Fields(text), "")), ",")
	if len(primers) != 2 {
		return variant.PrimerPair{}, fmt.Errorf("%.80q is neither a file nor two primers with a comma between them", text)
	}
	pair := variant.PrimerPair{Forward: primers[0], Reverse: primers[1]}
	return pair, pair.Validate()
}

// ReadPrimers reads a FASTA file in which each forward primer is followed by its reverse primer.
func ReadPrimers(file string, warn func(string)) ([]variant.PrimerPair, error) {
	const layout = "the file must be FASTA, with each forward primer followed by its reverse primer"
	in := seqio.NewReader([]string{file}, seqio.Flags{InFormat: "fasta"}, warn)
	defer func() { _ = in.Close() }()
	var primers []string
	for {
		record, err := in.Read()
		if errors.Is(err, io.EOF) {
			break
		}
		if err != nil {
			return nil, err
		}
		primer := string(record.Seq)
		if err := (variant.PrimerPair{Forward: primer, Reverse: primer}).Validate(); err != nil {
			return nil, in.Errorf("%w", err)
		}
		primers = append(primers, primer)
	}
	if len(primers) == 0 {
		return nil, fmt.Errorf("%s: no primers; %s", file, layout)
	}
	if len(primers)%2 == 1 {
		return nil, in.Errorf("this primer has no partner; %s", layout)
	}
	var pairs []variant.PrimerPair
	for i := 0; i < len(primers); i += 2 {
		pairs = append(pairs, variant.PrimerPair{Forward: primers[i], Reverse: primers[i+1]})
	}
	return pairs, nil
}
