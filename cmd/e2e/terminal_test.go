//go:build unix

package e2e_test

import (
	"os"
	"path/filepath"
	"regexp"
	"strings"
	"testing"
)

// terminal is a shell in a tmux server of the test's own.
type terminal struct {
	t      *testing.T
	socket string
}

func openTerminal(t *testing.T, dir, shell string) terminal {
	t.Helper()
	requirePeer(t, "tmux")
	home, err := os.MkdirTemp("", "wad") // t.TempDir can be too long for a socket
	if err != nil {
		t.Fatal(err)
	}
	term := terminal{t, filepath.Join(home, "tmux")}
	t.Cleanup(func() {
		execute(t, "", "tmux", "-S", term.socket, "kill-server")
		_ = os.RemoveAll(home)
	})
	term.tmux("-f", os.DevNull, "new-session", "-d", "-x", "100", "-y", "40", "-c", dir,
		"env", "HOME="+home, "XDG_CONFIG_HOME="+home, "XDG_DATA_HOME="+home, "PATH="+os.Getenv("PATH"), "sh", "-c", "exec "+shell)
	return term
}

func (term terminal) tmux(args ...string) string {
	return succeed(term.t, "", "tmux", append([]string{"-S", term.socket}, args...)...)
}

func (term terminal) press(keys ...string) { term.tmux(append([]string{"send-keys"}, keys...)...) }

// await returns the screen once it matches a pattern.
func (term terminal) await(pattern string) (screen string) {
	term.t.Helper()
	defer func() {
		if term.t.Failed() {
			term.t.Log(screen)
		}
	}()
	eventually(term.t, pattern, func() bool {
		screen = term.tmux("capture-pane", "-p")
		return regexp.MustCompile("(?m)" + pattern).MatchString(screen)
	})
	return screen
}

func TestUsageInsteadOfWaitingOnATerminal(t *testing.T) {
	t.Parallel()
	term := openTerminal(t, t.TempDir(), "sh")
	for _, tool := range everyTool {
		term.press("clear; "+tool+"; echo status $?", "Enter")
		term.await(`^Usage: ` + tool + ` (.*\n)+status 2$`)
	}
}

func TestProgressComesAndGoes(t *testing.T) {
	t.Parallel()
	term := openTerminal(t, t.TempDir(), "sh")
	term.press(`{ until test -e go; do sleep 1; done; printf '>a\nAC\n>b\nCA\n'; } | wad-pair; echo status $?`, "Enter")
	term.await(`wad-pair: 0 pairs, 0 pairs/s, \d+s so far`)
	term.tmux("new-window", "-d", "-c", "#{pane_current_path}", "touch go")
	if screen := term.await(`id1\s+id2\s+distance\na\s+b\s+0.56548668\nstatus 0$`); strings.Contains(screen, "pairs/s") {
		t.Errorf("the bar stayed:\n%s", screen)
	}
}

func TestCompletions(t *testing.T) {
	for shell, c := range map[string]struct{ start, load string }{
		"bash": {"bash --norc", ". ./_wad-matrix"},
		"zsh":  {"zsh -f", "fpath=($PWD $fpath); autoload compinit; compinit -u -D"},
		"fish": {"fish --no-config", "source _wad-matrix"},
	} {
		t.Run(shell, func(t *testing.T) {
			t.Parallel()
			requirePeer(t, shell)
			dir := filepath.Dir(tempFile(t, "_wad-matrix", succeed(t, "", "wad-matrix", "--completion", shell)))
			if err := os.WriteFile(filepath.Join(dir, "alleles.fa"), nil, 0o666); err != nil {
				t.Fatal(err)
			}
			term := openTerminal(t, dir, c.start)
			term.press(c.load+"; printf 'load%s\\n' ed", "Enter")
			term.await(`^loaded$`)
			for typed, completed := range map[string]string{
				"--both":         "--both-strands",
				"-m lev":         "-m levenshtein",
				"--format=phy":   "--format=phylip",
				"--ref all":      "--ref alleles.fa",
				"--dedup allele": "--dedup alleles.fa",
			} {
				term.press("C-u", "wad-matrix "+typed, "Tab")
				term.await("wad-matrix " + completed)
			}
		})
	}
}
