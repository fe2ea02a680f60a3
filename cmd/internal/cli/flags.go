package cli

import (
	"fmt"
	"runtime"

	"github.com/alecthomas/kong"

	"wad/cmd/internal/cli/progress"
	"wad/cmd/internal/formats/number"
)

// Flags are the flags of every tool. By the time Run is called they are checked, and Threads is
// the number to use.
type Flags struct {
	Out        string           `short:"o" placeholder:"FILE" group:"Output:" help:"Write to FILE, replacing it only on success; .gz, .bgz, .zst, .bz2 and .xz compress."`
	Digits     number.Digits    `default:"8" placeholder:"N" group:"Output:" help:"Significant digits, from 1 to 17; 17 reads back exactly (default: ${default})."`
	NoHeader   bool             `group:"Output:" help:"Leave out the header."`
	Threads    int              `short:"j" placeholder:"N" help:"Use N threads (default: every CPU). The output is the same."`
	Quiet      bool             `short:"q" help:"Print no warnings, notes or progress."`
	Version    kong.VersionFlag `help:"Print the version."`
	Completion string           `placeholder:"SHELL" choices:"bash,zsh,fish" help:"Print the completion script for bash, zsh or fish."`

	tool  string
	given map[string]bool
}

func (f *Flags) common() *Flags { return f }

func (f *Flags) settle(tool string, parsed *kong.Context) error {
	f.tool = tool
	f.given = make(map[string]bool)
	for _, step := range parsed.Path {
		if step.Flag != nil {
			f.given[step.Flag.Name] = true
		}
	}
	if f.Digits < 1 || f.Digits > number.Exact {
		return Usagef("--digits must be from 1 to %d, not %d", number.Exact, f.Digits)
	}

	cpus := runtime.GOMAXPROCS(0)
	switch {
	case !f.Given("threads"):
		f.Threads = cpus
	case f.Threads < 1:
		return Usagef("--threads must be at least 1, not %d", f.Threads)
	case f.Threads < cpus:
		runtime.GOMAXPROCS(f.Threads) // holds the collector and the compressors to it too
	default:
		const spare = 16 // threads past the CPUs only cost memory
		f.Threads = min(f.Threads, cpus+spare)
	}
	return nil
}

// Given reports whether a flag, named without its dashes, was on the command line.
func (f *Flags) Given(name string) bool { return f.given[name] }

// Warn prints a warning, unless --quiet.
func (f *Flags) Warn(message string) { f.Notef("warning: %s", message) }

// Note is Notef for a message that is ready.
func (f *Flags) Note(message string) { f.Notef("%s", message) }

// Notef prints a line on standard error, unless --quiet.
func (f *Flags) Notef(format string, args ...any) {
	if !f.Quiet {
		say(f.tool, fmt.Sprintf(format, args...))
	}
}

// Progress starts a bar for total units of work (a plural noun), or for an unknown amount if total
// is 0. With --quiet the bar is nil, which is valid and shows nothing.
func (f *Flags) Progress(units string, total int64) *progress.Bar {
	if f.Quiet {
		return nil
	}
	return progress.Start(f.tool, units, total)
}
