// Package cli is what the tools have in common: parsing, help, messages and exit codes.
package cli

import (
	"context"
	"errors"
	"fmt"
	"os"
	"slices"
	"strings"

	"github.com/alecthomas/kong"
	"golang.org/x/term"

	"wad/cmd/internal/cli/memory"
	"wad/cmd/internal/cli/progress"
	"wad/cmd/internal/output"
)

const (
	exitFailure    = 1
	exitUsage      = 2
	exitClosedPipe = 128 + 13 // what a shell reports for SIGPIPE
)

// Tool is the text of a tool's help.
type Tool struct {
	Name     string
	Summary  string // a sentence or two
	Examples string // commands and # comments, one a line, not indented
	// LessMemory, if the tool has a way to use less memory, is that advice, for when it runs out.
	LessMemory string
	// Hidden names the embedded flags that the tool refuses, and so does not offer.
	Hidden []string
}

// Command is a struct of kong-tagged fields that embeds Flags, last, and has one positional
// argument: the files.
type Command interface {
	// Run does the work. An error from Usagef or output.Check exits 2, any other 1.
	Run(ctx context.Context) error
	embedsFlags
}

type embedsFlags interface{ common() *Flags }

type usageError struct{ error }

// exitStatus ends a run that has nothing more to say.
type exitStatus int

func (s exitStatus) Error() string { return fmt.Sprint("exit status ", int(s)) }

// Usagef returns an error that blames the command line.
func Usagef(format string, args ...any) error { return usageError{fmt.Errorf(format, args...)} }

// Main parses the command line into command, runs it and exits.
func Main(tool Tool, command Command) {
	err := run(tool, command)
	var status exitStatus
	switch {
	case err == nil:
		os.Exit(0)
	case output.IsClosedPipe(err):
		os.Exit(exitClosedPipe)
	case errors.As(err, &status):
		os.Exit(int(status))
	}
	say(tool.Name, err.Error())
	if errors.As(err, new(usageError)) || errors.As(err, new(output.NameError)) {
		os.Exit(exitUsage)
	}
	os.Exit(exitFailure)
}

func run(tool Tool, command Command) (err error) {
	defer func() {
		if fault := recover(); fault != nil {
			err = fmt.Errorf("internal error: %v", fault)
		}
	}()
	options := append(mappers(),
		kong.Name(tool.Name),
		kong.Description(tool.Summary),
		kong.Vars{"version": version()},
		kong.ConfigureHelp(kong.HelpOptions{WrapUpperBound: 100}),
		kong.Help(tool.printHelp),
	)
	parser, err := kong.New(command, options...)
	if err != nil {
		return err
	}
	parser.Model.HelpFlag.Help = "Show this help."
	for _, flag := range parser.Model.Flags {
		flag.Hidden = slices.Contains(tool.Hidden, flag.Name)
	}
	args, err := arrange(os.Args[1:], parser.Model.Flags)
	if err != nil {
		return err
	}
	parsed, err := parser.Parse(args)
	if err != nil {
		return usageError{err}
	}
	flags := command.common()
	if err := flags.settle(tool.Name, parsed); err != nil {
		return err
	}
	if flags.Completion != "" {
		parser.Model.Flags = slices.DeleteFunc(parser.Model.Flags, func(flag *kong.Flag) bool { return flag.Hidden })
		return writeCompletion(os.Stdout, flags.Completion, parser.Model)
	}
	if !hasArguments(parsed) && term.IsTerminal(int(os.Stdin.Fd())) {
		fmt.Fprintf(os.Stderr, "Usage: %s%s\n\n%s\nRun %s --help for the flags.\n",
			tool.Name, parser.Model.Summary(), tool.examples(), tool.Name)
		return exitStatus(exitUsage)
	}
	if err := supervise(tool.LessMemory); err != nil {
		return err
	}
	memory.LimitHeap()
	return command.Run(context.Background())
}

func hasArguments(parsed *kong.Context) bool {
	for _, step := range parsed.Path {
		if step.Positional != nil {
			return true
		}
	}
	return false
}

func (t Tool) printHelp(options kong.HelpOptions, parsed *kong.Context) error {
	if err := kong.DefaultHelpPrinter(options, parsed); err != nil {
		return err
	}
	_, err := fmt.Fprintf(parsed.Stdout, "\n%s\nThe manual: man %s, man 7 wad.\n", t.examples(), t.Name)
	return err
}

func (t Tool) examples() string {
	return "Examples:\n  " + strings.ReplaceAll(strings.TrimSpace(t.Examples), "\n", "\n  ") + "\n"
}

// say prints one line, whatever a file name or an id has put into the message.
func say(tool, message string) {
	message = strings.NewReplacer("\n", `\n`, "\r", `\r`).Replace(message)
	_, _ = fmt.Fprintf(progress.Share(os.Stderr), "%s: %s\n", tool, message)
}
