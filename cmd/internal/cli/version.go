package cli

import (
	"runtime/debug"
	"slices"
	"strings"
)

// release is the version of the last release. The Makefile reads it from this line.
const release = "0.3.0"

// git archive fills these in (see .gitattributes), since an archive has no history to ask.
const (
	archiveCommit = "$Format:%H$"
	archiveRefs   = "$Format:%D$"
)

func version() string {
	build, _ := debug.ReadBuildInfo()
	return describeVersion(archiveCommit, archiveRefs, build)
}

// describeVersion returns the release, followed by the commit unless that is the release's tag or
// is not known.
func describeVersion(commit, refs string, build *debug.BuildInfo) string {
	tagged := slices.Contains(strings.Split(refs, ", "), "tag: v"+release)
	modified := ""
	if strings.HasPrefix(commit, "$") {
		if build == nil {
			return release
		}
		commit, tagged = "", build.Main.Version == "v"+release
		for _, setting := range build.Settings {
			switch {
			case setting.Key == "vcs.revision":
				commit = setting.Value
			case setting.Key == "vcs.modified" && setting.Value == "true":
				modified = ".dirty"
			}
		}
	}
	const shortHash = 7
	if tagged || len(commit) < shortHash {
		return release
	}
	return release + "+g" + commit[:shortHash] + modified
}
