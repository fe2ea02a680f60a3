package readset

import (
	"os"
	"testing"
)

func FuzzPrimers(f *testing.F) {
	f.Add("GTGYCAGCMGCCGCGGTAA,GGACTACNVGGGTWTCTAAT")
	f.Add(">f\nGTGYCAGCMGCCGCGGTAA\n>r\nGGACTACNVGGGTWTCTAAT\n")
	f.Fuzz(func(t *testing.T, text string) {
		path := t.TempDir() + "/primers"
		if err := os.WriteFile(path, []byte(text), 0o666); err != nil {
			t.Fatal(err)
		}
		pairs, _ := ReadPrimers(path, func(string) {})
		if pair, err := ParsePrimers(text); err == nil {
			pairs = append(pairs, pair)
		}
		for _, pair := range pairs {
			if len(pair.Forward) == 0 || len(pair.Reverse) == 0 {
				t.Errorf("a primer of %q is empty", pair)
			}
		}
	})
}
