package edit

import (
	"os"
	"testing"

	"wad/lib/internal/kernel"
)

// make test runs this under each kernel.
func TestOnlyTheGoKernelGoesWithoutVectors(t *testing.T) {
	wantGo := os.Getenv(kernel.Variable) == "go" || len(kernel.Available()) == 1
	if levenshtein, lcs := vectorLoops(); (levenshtein == nil) != wantGo || (lcs == nil) != wantGo {
		t.Errorf("the edit distances ignore %s=%s", kernel.Variable, os.Getenv(kernel.Variable))
	}
}
