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

var everyTool = []string{"wad-pair", "wad-matrix", "wad-cluster", "wad-thetas"}

func TestManualsListExactlyTheFlags(t *testing.T) {
	inHelp := regexp.MustCompile(`(?m)^ {2,6}(?:-(\w), )?-(-[\w-]+)`)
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
					documented = append(documented, match[1])
				}
			}
		}
		for _, match := range inHelp.FindAllStringSubmatch(succeed(t, "", tool, "--help"), -1) {
			offered = append(offered, match[1:]...)
		}
		if !slices.Contains(offered, "-out") {
			t.Fatalf("found only %v in the help of %s", offered, tool)
		}
		for _, flag := range offered {
			if flag != "" && !slices.Contains(documented, flag) {
				t.Errorf("%s.1 has no entry for -%s", tool, flag)
			}
		}
		for _, flag := range documented {
			if !slices.Contains(offered, flag) {
				t.Errorf("%s.1 has an entry for -%s, which the tool lacks", tool, flag)
			}
		}
	}
}
