package e2e_test

import (
	"os"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
	"testing"

	"wad/internal/testkit"
)

// flagsInHelp returns each flag of a tool as "--long" or "-s,--long".
func flagsInHelp(t *testing.T, tool string) []string {
	t.Helper()
	var flags []string
	for _, match := range regexp.MustCompile(`(?m)^ {2,6}(?:-\w, )?--[\w-]+`).FindAllString(succeed(t, "", tool, "--help"), -1) {
		flags = append(flags, strings.ReplaceAll(match, " ", ""))
	}
	if !slices.Contains(flags, "-h,--help") {
		t.Fatalf("found only %v in the help of %s", flags, tool)
	}
	return flags
}

func TestManualsListExactlyTheFlags(t *testing.T) {
	inItem := regexp.MustCompile(`\bFl (-[\w-]+|\w)\b`)
	for _, tool := range everyTool {
		page, err := os.ReadFile(filepath.Join(testkit.Root(t), "docs", "man", tool+".1"))
		if err != nil {
			t.Fatal(err)
		}
		var documented, offered []string
		for line := range strings.Lines(strings.NewReplacer(`\-`, "-", "Fl Fl ", "Fl -").Replace(string(page))) {
			if strings.HasPrefix(line, ".It Fl ") {
				for _, match := range inItem.FindAllStringSubmatch(line, -1) {
					documented = append(documented, "-"+match[1])
				}
			}
		}
		for _, spellings := range flagsInHelp(t, tool) {
			offered = append(offered, strings.Split(spellings, ",")...)
		}
		for _, flag := range offered {
			if !slices.Contains(documented, flag) {
				t.Errorf("%s.1 has no entry for %s", tool, flag)
			}
		}
		for _, flag := range documented {
			if !slices.Contains(offered, flag) {
				t.Errorf("%s.1 has an entry for %s, which the tool lacks", tool, flag)
			}
		}
	}
}
