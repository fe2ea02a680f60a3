package cli

import (
	"reflect"
	"slices"
	"strings"

	"github.com/alecthomas/kong"
)

// arrange moves the file names behind the flags, since kong takes only one unbroken run of them.
// It also refuses a flag that is given two values, of which kong would keep the last in silence.
// Every other fault is left for kong to name.
func arrange(args []string, flags []*kong.Flag) ([]string, error) {
	var front, files []string
	values := make(map[*kong.Flag]string)
	for i := 0; i < len(args); i++ {
		arg := args[i]
		if arg == "--" {
			files = append(files, args[i+1:]...)
			break
		}
		if arg == "-" || !strings.HasPrefix(arg, "-") {
			files = append(files, arg)
			continue
		}
		front = append(front, arg)
		flag, value, joined := valueFlag(arg, flags)
		if flag == nil {
			continue
		}
		if !joined && i+1 < len(args) {
			i++
			value, front = args[i], append(front, args[i])
		}
		earlier, repeated := values[flag]
		if repeated && earlier != value && flag.Target.Type() != reflect.TypeFor[[]string]() {
			return nil, Usagef("--%s is given twice, as %q and as %q: give it once", flag.Name, earlier, value)
		}
		values[flag] = value
	}
	return slices.Concat(front, []string{"--"}, files), nil
}

// valueFlag returns the flag in arg that takes a value, if there is one, and the value if it is
// joined on, as in --rho=0.5 and -qr0.5.
func valueFlag(arg string, flags []*kong.Flag) (flag *kong.Flag, value string, joined bool) {
	if long, ok := strings.CutPrefix(arg, "--"); ok {
		name, value, joined := strings.Cut(long, "=")
		for _, flag := range flags {
			if !flag.IsBool() && (flag.Name == name || slices.Contains(flag.Aliases, name)) {
				return flag, value, joined
			}
		}
		return nil, "", false
	}
	for i := 1; i < len(arg); i++ {
		for _, flag := range flags {
			if !flag.IsBool() && flag.Short == rune(arg[i]) {
				return flag, arg[i+1:], i+1 < len(arg)
			}
		}
	}
	return nil, "", false
}
