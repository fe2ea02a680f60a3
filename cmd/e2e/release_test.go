package e2e_test

import (
	"flag"
	"os"
	"path/filepath"
	"regexp"
	"slices"
	"strconv"
	"strings"
	"testing"

	"wad/internal/testkit"
)

var record = flag.Bool("record", false, "write testdata/release again, with the release's tools in WAD_BIN")

// enterRelease makes testdata/release the working directory.
func enterRelease(t *testing.T) {
	t.Helper()
	if *record && os.Getenv("WAD_BIN") == "" {
		t.Fatal("-record needs the release's tools in WAD_BIN")
	}
	t.Chdir(filepath.Join(testkit.Root(t), "testdata", "release"))
}

func recordFile(t *testing.T, path, text string) {
	t.Helper()
	if *record {
		if err := os.WriteFile(path, []byte(text), 0o644); err != nil {
			t.Fatal(err)
		}
	}
}

func TestReleaseOutputsAndExitCodes(t *testing.T) {
	enterRelease(t)
	for _, run := range testkit.Table(t, "runs.tsv") {
		words := strings.Fields(run["command"])
		got := execute(t, "", words[0], words[1:]...)
		if strconv.Itoa(got.code) != run["exit"] {
			t.Errorf("%s: exit %d, but %s in the release: %s", run["command"], got.code, run["exit"], got.stderr)
		}
		if run["output"] == "" {
			continue
		}
		path := filepath.Join("outputs", run["output"])
		recordFile(t, path, got.stdout)
		want, err := os.ReadFile(path)
		if err != nil {
			t.Fatal(err)
		}
		if got.stdout != string(want) && !sameButForAFault(path, got.stdout, string(want)) {
			t.Errorf("%s prints\n%q\nbut the release printed\n%q", run["command"], got.stdout, want)
		}
	}
}

// sameButForAFault allows for what the release got wrong. It did not pad PHYLIP's names to ten
// characters, so PHYLIP's own programs could not read its files.
func sameButForAFault(path, today, released string) bool {
	padding := regexp.MustCompile(" +")
	return filepath.Ext(path) == ".phy" && padding.ReplaceAllString(today, " ") == released
}

func TestReleaseFlagsRemain(t *testing.T) {
	enterRelease(t)
	table := "tool\tflags\n"
	for _, row := range testkit.Table(t, "flags.tsv") {
		offered := flagsInHelp(t, row["tool"])
		for spellings := range strings.FieldsSeq(row["flags"]) {
			// A flag may gain a short form.
			if !slices.ContainsFunc(offered, func(o string) bool { return strings.HasSuffix(o, spellings) }) {
				t.Errorf("%s has lost %s", row["tool"], spellings)
			}
		}
		table += row["tool"] + "\t" + strings.Join(offered, " ") + "\n"
	}
	recordFile(t, "flags.tsv", table)
}
