package cli

import (
	"runtime/debug"
	"testing"
)

func TestDescribeVersion(t *testing.T) {
	const hash, unfilled = "0123456789abcdef", "$Format"
	clone := func(module, modified string) *debug.BuildInfo {
		return &debug.BuildInfo{
			Main:     debug.Module{Version: module},
			Settings: []debug.BuildSetting{{Key: "vcs.revision", Value: hash}, {Key: "vcs.modified", Value: modified}},
		}
	}
	for _, c := range []struct {
		name, commit, refs string
		build              *debug.BuildInfo
		suffix             string
	}{
		{"copied source", unfilled, unfilled, &debug.BuildInfo{}, ""},
		{"clone", unfilled, unfilled, clone("v0.0.0-20260101000000-0123456789ab", "false"), "+g0123456"},
		{"clone at the tag", unfilled, unfilled, clone("v"+release, "false"), ""},
		{"edited clone", unfilled, unfilled, clone("v"+release+"+dirty", "true"), "+g0123456.dirty"},
		{"archive inside another repository", "fedcba9876", "HEAD -> main", clone("v"+release, "true"), "+gfedcba9"},
		{"archive of the tag", hash, "HEAD -> main, tag: v" + release, nil, ""},
	} {
		if got := describeVersion(c.commit, c.refs, c.build); got != release+c.suffix {
			t.Errorf("%s: %s, want %s", c.name, got, release+c.suffix)
		}
	}
}
