package samtags

import (
	"strings"
	"testing"
)

func TestValue(t *testing.T) {
	for text, want := range map[string]string{
		"BC:Z:a": "a", "r\tBC:Z:a b\tx": "a b", "r BC:Z:a b": "a", "r\tXBC:Z:x\tBC:Z:a": "a", "r;BC:Z:a;": "a", "rBC:Z:a": "",
	} {
		if got := Value([]byte(text), "BC:Z:"); string(got) != want {
			t.Errorf("%q gives %q", text, got)
		}
	}
}

func TestDropStranded(t *testing.T) {
	header := "MM:Z:id\tMM:Z:C+m?,3;\tqs:f:20\tML:B:C,250 MN:i:4 a note\tmv:B:c,5,1\tts:i:10\tTS:A:+\tbc:B:S,1,1\tHP:i:1\tfi:B:C,3"
	var dropped []string
	got := DropStranded([]byte(header), func(name []byte) { dropped = append(dropped, string(name)) })
	if string(got) != "MM:Z:id\tqs:f:20 a note\tts:i:10\tbc:B:S,1,1\tHP:i:1" || strings.Join(dropped, " ") != "MM ML MN mv TS fi" {
		t.Errorf("got %q, without %v", got, dropped)
	}
}
