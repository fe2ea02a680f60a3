package brackets

import (
	"regexp"
	"strconv"
	"strings"
	"testing"
)

func TestOtherTextIsLeftAlone(t *testing.T) {
	for _, text := range []string{"", "ACGT", "N12", "[]3", "[AC)3", "[AC", "A[C/T]G", "(CAG)n", "PEPT(79)IDE", "[3]", "AC3[GT]2", "CE9_AG[9]_+8G>A"} {
		if runs := Parse([]byte(text)); runs != nil {
			t.Errorf("%q gives %q", text, runs.Expand())
		}
	}
}

var (
	token = regexp.MustCompile(`[\[(]([A-Za-z]+)[\])](\d*)|([A-Za-z]+)[\[(](\d+)[\])]|(N)(\d+)|([A-Za-z]+)()`)
	name  = regexp.MustCompile(`^[\d. ]*CE[\d. ]*_`)
)

// FuzzParse holds whatever is accepted to an expansion by regular expression.
func FuzzParse(f *testing.F) {
	for _, seed := range []string{"[AGAT]12", "TC[2]g TA(3)", "(CA)2_N4 [T]", "CE9.3_TGAA[6]TGA[1]"} {
		f.Add(seed)
	}
	f.Fuzz(func(t *testing.T, text string) {
		runs := Parse([]byte(text))
		if runs == nil || runs.Len() > 1<<16 {
			return
		}
		want := ""
		for _, m := range token.FindAllStringSubmatch(name.ReplaceAllString(text, ""), -1) {
			copies, err := strconv.Atoi(m[2] + m[4] + m[6])
			if err != nil {
				copies = 1
			}
			want += strings.Repeat(m[1]+m[3]+m[5]+m[7], copies)
		}
		if got := string(runs.Expand()); got != want || runs.Len() != len(want) {
			t.Errorf("got %q of length %d, want %q", got, runs.Len(), want)
		}
	})
}
