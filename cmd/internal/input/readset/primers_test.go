package readset

import (
	"slices"
	"strings"
	"testing"

	"wad/lib/variant"
)

const forward, reverse = "GTGYCAGCMGCCGCGGTAA", "GGACTACNVGGGTWTCTAAT"

func TestPrimersOnTheCommandLine(t *testing.T) {
	got, err := ParsePrimers("gtg yca gcm gcc gcg gtaa, " + reverse)
	if err != nil || got != (variant.PrimerPair{Forward: forward, Reverse: reverse}) {
		t.Errorf("got %v and %v", got, err)
	}
	for _, text := range []string{forward, forward + ",", forward + "," + reverse + "," + reverse, forward + ",5'-" + reverse, "515F,806R"} {
		if _, err := ParsePrimers(text); err == nil {
			t.Errorf("no error for %s", text)
		}
	}
}

func TestAPanelOfPrimers(t *testing.T) {
	const pair = ">f\n" + forward + "\n>r\n" + reverse + "\n"
	got, err := ReadPrimers(tempFile(t, "p.fa", pair+">f2\n"+reverse+"\n>r2\n"+strings.ToLower(forward)), nil)
	if want := []variant.PrimerPair{{Forward: forward, Reverse: reverse}, {Forward: reverse, Reverse: forward}}; err != nil || !slices.Equal(got, want) {
		t.Errorf("got %v and %v", got, err)
	}
	for text, want := range map[string]string{
		"":                                    "no primers",
		pair + ">lone\n" + forward:            "record 3 (lone): this primer has no partner",
		pair + ">bad\n" + forward + "E\n>r\n": "record 3 (bad): ",
	} {
		if _, err := ReadPrimers(tempFile(t, "p.fa", text), nil); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("%q: got %v, want %s", text, err, want)
		}
	}
}
