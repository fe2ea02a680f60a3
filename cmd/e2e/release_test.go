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

var record = flag.Bool("record", false, "write a folder of testdata/release again, with that release's tools in WAD_BIN")

// inEachRelease runs a test in the folder of each release.
func inEachRelease(t *testing.T, test func(t *testing.T)) {
	t.Helper()
	runs, err := filepath.Glob(filepath.Join(testkit.Root(t), "testdata", "release", "*", "runs.tsv"))
	if err != nil || len(runs) == 0 {
		t.Fatalf("no release was found: %v", err)
	}
	for _, path := range runs {
		release := filepath.Base(filepath.Dir(path))
		t.Run(release, func(t *testing.T) {
			if *record && !strings.HasPrefix(execute(t, "", "wad-pair", "--version").stdout, release) {
				t.Skip("skipped: -record needs this release's tools in WAD_BIN")
			}
			t.Chdir(filepath.Dir(path))
			test(t)
		})
	}
}

func recordFile(t *testing.T, path, text string) {
	t.Helper()
	if *record {
		if err := os.WriteFile(path, []byte(text), 0o644); err != nil {
			t.Fatal(err)
		}
	}
}

func TestReleaseOutputsAndExitCodes(t *testing.T) { inEachRelease(t, testOutputsAndExitCodes) }

func testOutputsAndExitCodes(t *testing.T) {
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
		today, released := heldPart(got.stdout, run["held"]), heldPart(string(want), run["held"])
		if today != released && !sameButForAFault(path, today, released) {
			t.Errorf("%s prints\n%q\nbut the release printed\n%q", run["command"], today, released)
		}
	}
}

// heldPart returns what later releases must reproduce of an output: all of it, none, or a table's
// header and the columns that held lists.
func heldPart(output, held string) string {
	switch held {
	case "", "all":
		return output
	case "none":
		return ""
	}
	header, rows, _ := strings.Cut(output, "\n")
	names, kept := strings.Split(header, "\t"), []string{header}
	for row := range strings.Lines(rows) {
		for i, cell := range strings.Split(strings.TrimSuffix(row, "\n"), "\t") {
			if i >= len(names) || slices.Contains(strings.Split(held, ","), names[i]) {
				kept = append(kept, cell)
			}
		}
	}
	return strings.Join(kept, " ")
}

// sameButForAFault allows for what the release got wrong. It did not pad PHYLIP's names to ten
// characters, so PHYLIP's own programs could not read its files.
func sameButForAFault(path, today, released string) bool {
	padding := regexp.MustCompile(" +")
	return filepath.Ext(path) == ".phy" && padding.ReplaceAllString(today, " ") == released
}

func TestReleaseFlagsRemain(t *testing.T) { inEachRelease(t, testFlagsRemain) }

func testFlagsRemain(t *testing.T) {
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
