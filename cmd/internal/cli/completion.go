package cli

import (
	"fmt"
	"io"
	"strings"

	"github.com/alecthomas/kong"
)

// writeCompletion derives a shell's completion script from the flags, so it cannot fall behind.
func writeCompletion(w io.Writer, shell string, app *kong.Application) error {
	script := map[string]func(*kong.Application) string{
		"bash": bashCompletion,
		"zsh":  zshCompletion,
		"fish": fishCompletion,
	}[shell](app)
	_, err := io.WriteString(w, script)
	return err
}

func takesFile(flag *kong.Flag) bool { return strings.HasSuffix(flag.PlaceHolder, "FILE") }

func spellings(flag *kong.Flag) []string {
	if flag.Short == 0 {
		return []string{"--" + flag.Name}
	}
	return []string{"--" + flag.Name, "-" + string(flag.Short)}
}

// gist returns the first clause of a flag's help.
func gist(flag *kong.Flag) string {
	help := flag.Help
	for _, end := range []string{" (", ". ", "; ", ": "} {
		help, _, _ = strings.Cut(help, end)
	}
	return strings.TrimSuffix(help, ".")
}

// quote makes one word of text in all three shells.
func quote(text string) string { return "'" + strings.ReplaceAll(text, "'", `'\''`) + "'" }

func bashCompletion(app *kong.Application) string {
	var names []string
	var cases strings.Builder
	for _, flag := range app.Flags {
		names = append(names, "--"+flag.Name)
		pattern := strings.Join(spellings(flag), "|")
		switch allowed := choices(flag.Value); {
		case allowed != nil:
			fmt.Fprintf(&cases, "\t%s) words=%s ;;\n", pattern, quote(strings.Join(allowed, " ")))
		case !flag.IsBool() && !takesFile(flag):
			fmt.Fprintf(&cases, "\t%s) words= ;;\n", pattern)
		}
	}
	// Bash splits --flag=value into three words. With no reply it falls back on file names.
	return fmt.Sprintf(`_%[1]s() {
	local word=$2 flag=$3 words
	[[ $flag == = ]] && flag=${COMP_WORDS[COMP_CWORD-2]}
	[[ $word == = ]] && word=
	case $flag in
%[2]s	*) [[ $word == -* ]] || return 0; words=%[3]s ;;
	esac
	compopt +o default 2>/dev/null
	COMPREPLY=($(compgen -W "$words" -- "$word"))
}
complete -o default -F _%[1]s %[4]s
`, strings.ReplaceAll(app.Name, "-", "_"), cases.String(), quote(strings.Join(names, " ")), app.Name)
}

func zshCompletion(app *kong.Application) string {
	var script strings.Builder
	fmt.Fprintf(&script, "#compdef %s\n_arguments -s -S \\\n", app.Name)
	for _, flag := range app.Flags {
		value := ""
		switch allowed := choices(flag.Value); {
		case allowed != nil:
			value = fmt.Sprintf(":%s:(%s)", flag.Name, strings.Join(allowed, " "))
		case takesFile(flag):
			value = ":file:_files"
		case !flag.IsBool():
			value = fmt.Sprintf(":%s: ", flag.Name)
		}
		help := strings.NewReplacer("[", `\[`, "]", `\]`).Replace(gist(flag))
		for i, name := range spellings(flag) {
			if value != "" {
				name += []string{"=", "+"}[i] // how a value may be joined to a long and a short flag
			}
			fmt.Fprintf(&script, "\t%s \\\n", quote(name+"["+help+"]"+value))
		}
	}
	return script.String() + "\t'*:file:_files'\n"
}

func fishCompletion(app *kong.Application) string {
	var script strings.Builder
	for _, flag := range app.Flags {
		fmt.Fprintf(&script, "complete -c %s -l %s", app.Name, flag.Name)
		if flag.Short != 0 {
			fmt.Fprintf(&script, " -s %c", flag.Short)
		}
		switch allowed := choices(flag.Value); {
		case allowed != nil:
			script.WriteString(" -x -a " + quote(strings.Join(allowed, " ")))
		case takesFile(flag):
			script.WriteString(" -r -F")
		case !flag.IsBool():
			script.WriteString(" -x")
		}
		script.WriteString(" -d " + quote(gist(flag)) + "\n")
	}
	return script.String()
}
