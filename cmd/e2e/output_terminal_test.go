//go:build unix

package e2e_test

import "testing"

func TestNpyStaysOffTheTerminal(t *testing.T) {
	t.Parallel()
	term := openTerminal(t, t.TempDir(), "sh")
	term.press("echo ACGT | wad-matrix -f npy; echo status $?", "Enter")
	term.await(`wad-matrix: --format npy is binary(.*\n)+status 2$`)
}
