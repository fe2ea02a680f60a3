package cli

import (
	"errors"
	"fmt"
	"math"
	"reflect"
	"slices"
	"strconv"
	"strings"

	"github.com/alecthomas/kong"
)

// mappers replaces kong's readers of values, which mangle file names that are not UTF-8, read 010
// as eight, accept NaN, and take a negative number for a flag. A string flag may list its values
// in a choices tag, which unlike kong's enum needs no default.
func mappers() []kong.Option {
	return []kong.Option{
		kong.KindMapper(reflect.String, mapper(setString)),
		kong.KindMapper(reflect.Int, mapper(setInt)),
		kong.KindMapper(reflect.Int64, mapper(setInt)),
		kong.KindMapper(reflect.Float64, mapper(setFloat)),
		kong.TypeMapper(reflect.TypeFor[[]float64](), mapper(setFloats)),
	}
}

func mapper(set func(text string, value *kong.Value, target reflect.Value) error) kong.MapperFunc {
	return func(ctx *kong.DecodeContext, target reflect.Value) error {
		token := ctx.Scan.Pop()
		text := token.String()
		negative := len(text) > 1 && text[0] == '-' && (text[1] == '.' || '0' <= text[1] && text[1] <= '9')
		missing := token.IsEOL() || !token.IsValue() && !negative
		if missing || text == "" && ctx.Value.Flag != nil {
			return errors.New("needs a value")
		}
		return set(text, ctx.Value, target)
	}
}

func setString(text string, value *kong.Value, target reflect.Value) error {
	if allowed := choices(value); allowed != nil && !slices.Contains(allowed, text) {
		return fmt.Errorf("%q is not one of %s", text, strings.Join(allowed, ", "))
	}
	target.SetString(text)
	return nil
}

func choices(value *kong.Value) []string {
	list := value.Tag.Get("choices") + value.Enum
	if list == "" {
		return nil
	}
	return strings.FieldsFunc(list, func(r rune) bool { return r == ',' || r == ' ' })
}

func setInt(text string, _ *kong.Value, target reflect.Value) error {
	n, err := strconv.ParseInt(text, 10, target.Type().Bits())
	if errors.Is(err, strconv.ErrRange) {
		return fmt.Errorf("%s is out of range", text)
	}
	if err != nil {
		return fmt.Errorf("%q is not a whole number", text)
	}
	target.SetInt(n)
	return nil
}

func setFloat(text string, _ *kong.Value, target reflect.Value) error {
	x, err := parseFloat(text)
	target.SetFloat(x)
	return err
}

func setFloats(text string, _ *kong.Value, target reflect.Value) error {
	var xs []float64
	for item := range strings.SplitSeq(text, ",") {
		x, err := parseFloat(strings.TrimSpace(item))
		if err != nil {
			return err
		}
		xs = append(xs, x)
	}
	target.Set(reflect.ValueOf(xs))
	return nil
}

func parseFloat(text string) (float64, error) {
	x, err := strconv.ParseFloat(text, 64)
	if err != nil || math.IsNaN(x) || math.IsInf(x, 0) || strings.ContainsAny(text, "xX_") {
		return 0, fmt.Errorf("%q is not a finite decimal number", text)
	}
	return x, nil
}
