package samples

import (
	"errors"
	"fmt"
	"regexp"
	"strings"
)

// The values of --sample-by. That of a pattern is followed by it.
const (
	ByAuto    = "auto"
	ByFile    = "file"
	byFolder  = "folder"
	byPattern = "id:"
)

// Flags say which sample a read is from.
type Flags struct {
	SampleBy string `name:"sample-by" placeholder:"RULE" help:"What names a read's sample: auto (its header, read group or barcode, or else its file), file, folder, or id:REGEX."`
	Samples  string `name:"samples" placeholder:"FILE" help:"Rename or join samples by this sheet, with the columns barcode and alias, or sample and a column of files."`
	// Name, if set, is that of the one sample that all the files hold.
	Name string `kong:"-"`
}

// Check refuses a rule that cannot work. It is told which flags were given.
func (f Flags) Check(given func(flag string) bool) error {
	switch {
	case given("samples") && f.Samples == "":
		return errors.New("--samples needs the name of a sheet")
	case !given("sample-by"), f.SampleBy == ByAuto, f.SampleBy == ByFile, f.SampleBy == byFolder:
		return nil
	}
	_, err := f.pattern()
	return err
}

func (f Flags) pattern() (*regexp.Regexp, error) {
	text, isPattern := strings.CutPrefix(f.SampleBy, byPattern)
	if !isPattern {
		return nil, fmt.Errorf("--sample-by must be auto, file, folder or id:REGEX, not %q", f.SampleBy)
	}
	pattern, err := regexp.Compile(text)
	switch {
	case err != nil:
		return nil, fmt.Errorf("--sample-by: %w", err)
	case pattern.NumSubexp() == 0:
		return nil, errors.New("--sample-by: the pattern needs a group in ( ) around the name, as in 'id:^(.*)_[0-9]+'")
	}
	return pattern, nil
}
