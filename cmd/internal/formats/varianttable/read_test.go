package varianttable

import (
	"strconv"
	"strings"
	"testing"

	"wad/cmd/internal/input/infile"
)

// read takes the texts as the files t1, t2 and so on.
func read(texts ...string) (e *Earlier, warnings []string, _ error) {
	e = &Earlier{}
	for i, text := range texts {
		file, err := infile.New(strings.NewReader(text), "t"+strconv.Itoa(i+1), nil)
		if err == nil {
			err = e.Read(file, func(warning string) { warnings = append(warnings, warning) })
		}
		if err != nil {
			return nil, nil, err
		}
	}
	return e, warnings, nil
}

// asRead prints what was read, before any merging, with the variants in the order of their first rows.
func asRead(e *Earlier) string {
	table := &Table{Variants: e.variants, Samples: e.samples.list, Primers: true}
	for i, v := range e.variants {
		table.Variants[i].Group = 0
		for j, call := range v.Calls {
			v.Calls[j].Sample = e.loci[call.Sample].sample
		}
	}
	return mainOf(table)
}

func TestAllThatIsWrittenIsRead(t *testing.T) {
	want := header + tabs(`variant0|007|0|30|0.75|4|ok|NA|NA|NA|NA|AAAA
variant1|007|0|10|0.25|4|ok|NA|NA|NA|NA|AACC
variant2|007|0|4|0.1|4|chimera|start of a rare variant and end of variant0 joined after base 2; no primers found|NA|NA|NA|GGAA
variant0|b|0|9|1|4|ok|reads of 3 to 8 bases|NA|NA|NA|AAAA
variant1|b|0|3|0.25|4|chimera|start of variant0 and end of variant3 joined after base 2|NA|NA|NA|AACC
variant3|b|0|20|0.667|3|weak|few reads; one strand; only one primer found|NA|NA|NA|CCC
`)
	hashed := example()
	hashed.HashIDs = true
	for name, text := range map[string]string{
		"as printed":     mainTable,
		"hashes":         mainOf(hashed),
		"no header":      strings.TrimPrefix(mainTable, header),
		"CSV":            strings.ReplaceAll(mainTable, "\t", ","),
		"decimal commas": strings.ReplaceAll(mainTable, ".", ","),
		"pandas":         strings.NewReplacer("\tNA", "\t", "\t30\t", "\t30.0\t").Replace(mainTable),
		"small letters":  strings.ReplaceAll(mainTable, "AACC", "aacc"),
	} {
		e, warnings, err := read(text)
		if err != nil || warnings != nil {
			t.Fatalf("%s: %v %q", name, err, warnings)
		}
		if got := asRead(e); got != want {
			t.Errorf("%s: got\n%s", name, got)
		}
	}
}

func TestDamageIsAnError(t *testing.T) {
	for _, c := range []struct{ old, damaged, want string }{
		{mainTable, "", "t1: the table is empty"},
		{mainTable, "id|cluster|medoid|strand|sample|reason\n", "line 1: this is not a main table"},
		{mainTable, ">a\nACGT\n", "line 1: this is not a main table"},
		{"|007|1|30", "||1|30", "line 2: the row has no sample"},
		{"|1|30|", "|-1|30|", `"-1" in the column group`},
		{"|30|", "|0|", `"0" in the column reads`},
		{"|30|", "|2.5|", `"2.5" in the column reads`},
		{"|30|", "|1.000|", "no separators"},
		{"|30|", "|1,000|", "no separators"},
		{"0.75", "75", `"75" in the column share`},
		{"0.75", "NaN", `"NaN" in the column share`},
		{"|ok|", "|fine|", `"fine" in the column status`},
		{"|ok|", "|chimera|", "that of a chimera"},
		{"after base 2", "after base 5", "that of a chimera"},
		{"few reads", "few\x01reads", "one line of text"},
		{"|CCC", "|CEC", `the sequence has "E"`},
		{"|CCC", "|CC", "has 2 bases, but its length is given as \"3\""},
		{"|CCC", "", "line 5: the row has 11 cells"},
		{"|AAAA", "|AAAT", "line 6: variant0 has another sequence or group above"},
		{"variant0|b|1", "variant0|b|2", "line 6: variant0 has another sequence or group above"},
		{"variant0|b", "variant0|007", `sample "007" has variant0 twice, here and in line 2`},
		{"variant1|b", strings.Repeat("a", 32) + "|b", "the MD5 of the row's sequence"},
	} {
		_, _, err := read(strings.Replace(mainTable, tabs(c.old), tabs(c.damaged), 1))
		if err == nil || !strings.Contains(err.Error(), c.want) {
			t.Errorf("%q for %.20q: got %v, want %s", c.damaged, c.old, err, c.want)
		}
	}
}

func TestARowCutAnywhereIsAnError(t *testing.T) {
	lastRow := strings.LastIndex(mainTable, "variant2")
	for size := lastRow + 1; size < len(mainTable)-1; size++ {
		if _, _, err := read(mainTable[:size]); err == nil {
			t.Errorf("no error for the row %q", mainTable[lastRow:size])
		}
	}
}

func TestWhatIsLostIsWarnedOf(t *testing.T) {
	_, warnings, err := read(header, strings.ReplaceAll(mainTable, "ok\tNA", "ok\tchecked"))
	if err != nil || len(warnings) != 2 || warnings[0] != "t1: no variants" || !strings.Contains(warnings[1], `t2: line 2: the note "checked"`) {
		t.Errorf("got %q and %v", warnings, err)
	}
}

// Whatever is accepted must be written as a table that is read back the same.
func FuzzRead(f *testing.F) {
	for _, seed := range []string{mainTable, mainTable[len(header):], strings.ReplaceAll(mainTable, "\t", ","), "Run 7\n" + mainTable + header} {
		f.Add(seed)
	}
	f.Fuzz(func(t *testing.T, text string) {
		e, _, err := read(text)
		if err != nil {
			return
		}
		reads, written := e.reads, asRead(e)
		again, _, err := read(written)
		if err != nil || again.reads != reads || len(again.variants) != len(e.variants) || len(again.samples.list) != len(e.samples.list) {
			t.Errorf("%q was written as %q, which is read otherwise: %v", text, written, err)
		}
	})
}
