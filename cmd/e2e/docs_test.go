package e2e_test

import (
	"flag"
	"io/fs"
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
	"testing"

	"wad/internal/testkit"
)

var updateDocs = flag.Bool("update", false, "rewrite the outputs in the docs' console blocks")

// TestDocs runs the commands in the pages' ```console blocks, and compares what they print with the
// lines under them. A page's commands run in order, each in a new shell, in one directory that
// starts with a copy of testdata/. Their standard error is shown after their standard output.
//
//	go test ./cmd/e2e -run TestDocs -update
func TestDocs(t *testing.T) {
	requirePeer(t, "sh")
	root := testkit.Root(t)
	pages, err := fs.Glob(os.DirFS(root), "docs/*.md")
	if err != nil {
		t.Fatal(err)
	}
	for _, name := range append(pages, "README.md") {
		path := filepath.Join(root, name)
		text, err := os.ReadFile(path)
		if err != nil {
			t.Fatal(err)
		}
		examples, rest := parseExamples(t, string(text))
		if len(examples) == 0 {
			if slices.Contains([]string{"README.md", "docs/tutorial.md", "docs/recipes.md"}, name) {
				t.Errorf("%s has no commands in console blocks", name)
			}
			continue
		}
		t.Run(filepath.Base(name), func(t *testing.T) {
			t.Parallel()
			dir := t.TempDir()
			if err := os.CopyFS(filepath.Join(dir, "testdata"), os.DirFS(filepath.Join(root, "testdata"))); err != nil {
				t.Fatal(err)
			}
			var page strings.Builder
			runnable := true
			for _, e := range examples {
				printed := e.output
				if runnable = runnable && e.hasPeers(t); runnable {
					printed = e.run(t, dir)
				}
				if printed != e.output && !*updateDocs {
					t.Errorf("line %d: %sprints\n%sbut the page shows\n%s(-update rewrites it)", e.line, e.command, printed, e.output)
				}
				page.WriteString(e.before + prompt + e.command + printed)
			}
			if updated := page.String() + rest; *updateDocs && updated != string(text) {
				if err := os.WriteFile(path, []byte(updated), 0o644); err != nil {
					t.Fatal(err)
				}
			}
		})
	}
}

const prompt = "$ "

// An example is one command of a page, with the page's text since the previous one.
type example struct {
	before, command, output string
	line                    int
}

// parseExamples splits a page into its examples and the text after the last. A command goes on
// over the next line if it ends with \ or |.
func parseExamples(t *testing.T, page string) (examples []example, rest string) {
	t.Helper()
	var inBlock, continued bool
	for i, line := range slices.Collect(strings.Lines(page)) {
		last, trimmed := len(examples)-1, strings.TrimSpace(line)
		command, isCommand := strings.CutPrefix(line, prompt)
		switch {
		case !inBlock || trimmed == "```":
			inBlock, continued = trimmed == "```console", false
			rest += line
			continue
		case continued:
			examples[last].command += line
		case isCommand:
			examples = append(examples, example{before: rest, command: command, line: i + 1})
			rest = ""
		case rest != "":
			t.Fatalf("line %d: a console block must start with %q", i+1, prompt)
		default:
			examples[last].output += line
			continue
		}
		continued = strings.HasSuffix(trimmed, `\`) || strings.HasSuffix(trimmed, "|")
	}
	return examples, rest
}

// peersInDocs are the other programs that a page may call. Where one is missing, the rest of its page is skipped.
var peersInDocs = regexp.MustCompile(`\b(cutadapt|fastp|phyloseq|quicktree|seqkit|vsearch)\b`)

// hasPeers reports whether the programs that the command calls are here, and records a skip if not.
func (e example) hasPeers(t *testing.T) bool {
	all := true
	for _, peer := range peersInDocs.FindAllString(e.command, -1) {
		found := false
		t.Run(peer, func(t *testing.T) {
			requirePeer(t, strings.Replace(peer, "phyloseq", "r:phyloseq", 1))
			found = true
		})
		all = all && found
	}
	return all
}

// run returns what the command prints, in whole lines. The two streams are kept apart because
// their order in a pipeline is a race.
func (e example) run(t *testing.T, dir string) string {
	t.Helper()
	var stdout, stderr strings.Builder
	shell := exec.Command("sh", "-c", e.command)
	shell.Dir, shell.Env = dir, append(os.Environ(), "LC_ALL=C")
	shell.Stdout, shell.Stderr = &stdout, &stderr
	if err := shell.Run(); err != nil {
		t.Fatalf("line %d: %s%v\n%s", e.line, e.command, err, &stderr)
	}
	printed := stdout.String() + stderr.String()
	if printed != "" && !strings.HasSuffix(printed, "\n") {
		printed += "\n"
	}
	return printed
}
