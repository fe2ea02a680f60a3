package samples

import (
	"errors"
	"fmt"
	"io"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"wad/cmd/internal/formats/seqio"
)

// An input is some files, each as its name and then its text. A text that is no SAM is headers, one a line.
type input []string

// count returns "name=reads" for each sample, and then the warnings or the error.
func (in input) count(t *testing.T, rule, sheet string) string {
	t.Helper()
	t.Chdir(t.TempDir())
	save := func(name, text string) {
		if err := errors.Join(os.MkdirAll(filepath.Dir(name), 0o777), os.WriteFile(name, []byte(text), 0o666)); err != nil {
			t.Fatal(err)
		}
	}
	var files, said []string
	for i := 0; i < len(in); i += 2 {
		text := in[i+1]
		if text != "" && text[0] != '@' {
			text = ">" + strings.ReplaceAll(text, "\n", "\nACGT\n>") + "\nACGT\n"
		}
		save(in[i], text)
		files = append(files, in[i])
	}
	flags := Flags{SampleBy: rule}
	if sheet != "" {
		flags.Samples = "sheet.csv"
		save(flags.Samples, sheet)
	}
	s, err := New(flags, files, func(warning string) { said = append(said, "| "+warning) })
	if err != nil {
		return err.Error()
	}
	reader, reads := seqio.NewReader(files, seqio.Flags{}, nil), map[int]int64{}
	for {
		record, err := reader.Read()
		if errors.Is(err, io.EOF) {
			break
		}
		shares, other := s.Of(&record)
		if err != nil || other != nil {
			t.Fatal(err, other)
		}
		reads[shares[0].Sample] += shares[0].Reads
	}
	names, places, err := s.Finish(reader.FirstReadGroup)
	if err != nil {
		return err.Error()
	}
	for n, place := range places {
		names[place] += fmt.Sprint("=", reads[n])
	}
	return strings.Join(append(names, said...), " ")
}

// sam takes the fields of each read group, and gives each a read with these tags besides.
func sam(tags string, groups ...string) string {
	var header, reads string
	for _, fields := range groups {
		header += "@RG\tID:" + strings.ReplaceAll(fields, " ", "\t") + "\n"
		reads += "r\t4\t*\t0\t0\t*\t*\t0\t0\tACGT\t*\tRG:Z:" + strings.Fields(fields)[0] + tags + "\n"
	}
	return header + reads
}

func expect(t *testing.T, name, got, want string) {
	t.Helper()
	if start, isStart := strings.CutSuffix(want, "…"); got != want && (!isStart || !strings.HasPrefix(got, start)) {
		t.Errorf("%s: got %s, want %s", name, got, want)
	}
}

const chunk = "FAX1_pass_barcode01_0a1b2c3d_"

func TestAuto(t *testing.T) {
	for name, c := range map[string]struct {
		in   input
		want string
	}{
		"labels": {input{"p.fa", "a;sample=x;size=3\nb note;barcodelabel=y z;\nsample=y z\nd;SAMPLE=x 1:N:0\ne;sample= barcode=ACGT"}, "x=4 y z=2 p=1"},
		"barcodes": {input{"p.fa", "a barcode=barcode10 ch=1\nb\tBC:Z:SQK-NBD114-24_barcode02\nc\tBC:Z:ACGT-TTGA\nd\tBC:Z:my gut"},
			"barcode02=1 barcode10=1 p=1 my gut=1"},
		"dorado's FASTQ":     {input{"p.fa", "a\tRG:Z:r_sup_KIT_barcode03\nb\tRG:Z:r_sup\tSM:Z:gut"}, "barcode03=1 gut=1"},
		"read groups":        {input{"p.sam", sam("\tBC:Z:barcode07", "1 SM:mother", "2 SM:child", "3 SM:mother")}, "mother=2 child=1"},
		"older dorado":       {input{"p.sam", sam("", "r_KIT_barcode02 SM:pool", "r_KIT_barcode01 SM:pool", "r SM:pool")}, "barcode01=1 barcode02=1 unclassified=1"},
		"one of its files":   {input{"p.sam", sam("", "r_KIT_barcode02 SM:pool LB:pool")}, "barcode02=1"},
		"lima":               {input{"p.sam", sam("", "m/0--0 SM:gut", "m/1--1 SM:soil")}, "gut=1 soil=1"},
		"lima with no names": {input{"p.sam", sam("", "m/0--0 SM:pool", "m/1--1 SM:pool"), "q.sam", sam("", "m/2--2 SM:UnnamedSample")}, "0--0=1 1--1=1 q=1"},
		"no reads":           {input{"p.sam", "@RG\tID:1\tSM:blank\n", "q.fa", ""}, "blank=0 q=0"},
		"chunks": {input{chunk + "4e5f6a7b_0.fq", "a", chunk + "4e5f6a7b_1.fq", "", "FAX1_pass_my_gut_0a1b2c3d_4e5f6a7b_0.fq", "b",
			"FAX1_pass_0a1b2c3d_4e5f6a7b_0.fq", "c", "bc3/fastq_runid_0a1b2c3d4e_0_0.fq", "d", "SQK-RBK114-96_barcode04.fq", ""},
			"barcode01=1 my_gut=1 FAX1=1 bc3=1 barcode04=0"},
		"lanes":                  {input{"l1/a_b_S1_L001_R1_001.fq", "a", "l2/a_b_S1_L002_R1_001.fq", "b", "l2/c_S2_R1_001.fq", "c"}, "a_b=2 c=1"},
		"lanes of a flow cell":   {input{"l1/a_S1_L001_R1_001.fq", "M:1:FC:1:1:1:1", "l2/a_S1_L002_R1_001.fq", "M:1:FC:2:1:1:1"}, "a=2"},
		"two flow cells":         {input{"l1/a_S1_L001_R1_001.fq", "M:1:FC:1:1:1:1", "l2/a_S1_L002_R1_001.fq", "M:2:FD:2:1:1:1"}, "FC_S1/a=1 FD_S1/a=1 | one name…"},
		"two numbers":            {input{"a_S1_R1_001.fq", "a", "a_S2_R1_001.fq", "b"}, "S1/a=1 S2/a=1 | one name…"},
		"lima's files of a pool": {input{"d.bc1--bc1.sam", sam("", "m/0--0 SM:pool"), "d.bc2--bc2.sam", sam("", "m/1--1 SM:pool")}, "bc1--bc1/pool=1 bc2--bc2/pool=1 | one name…"},
		"those files renamed":    {input{"a.sam", sam("", "m/0--0 SM:pool"), "b.sam", sam("", "m/1--1-1EA72E74 SM:pool")}, "pool=2 | the read groups give one name…"},
		"dorado's aliases":       {input{"p.sam", sam("\tBC:Z:gut", "r_sup@v5_gut SM:pool LB:pool"), "q.sam", sam("", "r_sup@v5 SM:lib LB:lib")}, "gut=1 lib=1"},
		"sorted again":           {input{"gut.fa", "a barcode=unclassified", "soil.fa", "b barcode=unclassified"}, "gut/unclassified=1 soil/unclassified=1 | one name…"},
		"two runs":               {input{"p.fa", "a runid=11111111aa barcode=barcode01\nb runid=22222222aa barcode=barcode01"}, "11111111/barcode01=1 22222222/barcode01=1 | one name…"},
		"by the name":            {input{chunk + "4e5f6a7b_0.fq", "a", chunk + "4e5f6a7c_0.fq", "b"}, "4e5f6a7b/barcode01=1 4e5f6a7c/barcode01=1 | one name…"},
		"by the folder":          {input{"mon/x.fq", "a barcode=barcode01", "tue/y.fq", "b barcode=barcode01"}, "mon/barcode01=1 tue/barcode01=1 | one name…"},
		"a copied run": {input{"mon/barcode01/" + chunk + "4e5f6a7b_0.fq", "a", "tue/barcode01/" + chunk + "4e5f6a7b_0.fq", "b"},
			"mon/barcode01=1 tue/barcode01=1 | one name…"},
		"a named sample of two runs": {input{"mon/x.sam", sam("", "1 SM:gut"), "tue/x.sam", sam("", "2 SM:gut")}, "gut=2"},
		"plain files":                {input{"mon/x.fa", "a", "tue/x.fa", "b"}, "mon/x=1 tue/x=1"},
	} {
		expect(t, name, c.in.count(t, ByAuto, ""), c.want)
	}
}

func TestOtherRules(t *testing.T) {
	in := input{"mon/gut/a.fa", "s_1 barcode=barcode01\nt_1;sample=x", "mon/gut/b.fa", "u", "tue/gut/a.fa", "s_2", "tue/soil/c.fa", ""}
	for rule, want := range map[string]string{
		ByFile:           "mon/gut/a=1 x=1 b=1 tue/gut/a=1 c=0 | each file is one sample here; with --sample-by auto the samples would be barcode01…",
		byFolder:         "mon/gut=3 tue/gut=1 soil=0",
		"id:^(.*)_[0-9]": "s=2 t=1 b=1 c=0 | --sample-by: 1 headers do not match…",
		"id:(none)":      "--sample-by: the pattern '(none)' matches no header",
	} {
		expect(t, rule, in.count(t, rule, ""), want)
	}
	expect(t, "no warning", input{"a.fa", "r\nq;sample=x"}.count(t, ByFile, ""), "a=1 x=1")
}

func TestSheets(t *testing.T) {
	in := input{"run/p.fa", "a barcode=barcode02\nb barcode=barcode01\nc barcode=barcode03", "run/x.bc1--bc1.fa", "d"}
	const rows, renamed = "barcode01,my gut\nbarcode02,soil\nbarcode03,soil\nbc1--bc1,blank\n", "my gut=1 soil=2 blank=1"
	for sheet, want := range map[string]string{
		"barcode,alias\n" + rows: renamed, rows: renamed, "Barcode\tBio Sample\n" + strings.ReplaceAll(rows, ",", "\t"): renamed,
		"\uFEFF# run 3\r\n\r\n\"barcode\" ; alias;\r\n" + strings.NewReplacer(",", " ; ", "\n", ";\r\n").Replace(rows): renamed,
		"sample_id,barcode,alias\npool," + strings.Replace(rows, "\n", "\npool,", 3):                                   renamed,
		"sep=,\nRun 3, Monday\nbarcode,alias\n" + rows:                                                                 renamed,
		"barcode alias\nbarcode01  gut\n":                                                                              "gut=1 barcode02=1 barcode03=1 x.bc1--bc1=1 | sheet.csv has no row for…",
		"sample,fastq_1,fastq_2\na,run/p.fa,run/absent.fa\na,x.bc1--bc1.fa,\n":                                         "a=4",
		"sample\treads\nall\trun/\n":                                                                                   "all=4",
		"barcode,alias\nbarcode01,a\nbarcode01,b\n":                                                                    `sheet.csv: line 3: the barcode "barcode01" is repeated from line 2`,
		"barcode,alias\nbarcode99,a\n":                                                                                 `sheet.csv: line 2: the barcode "barcode99" is unknown…`,
		"barcode01,a\nbarcode99,a\n":                                                                                   `sheet.csv: line 2: the barcode "barcode99" is unknown…`,
		"barcode,alias\nbarcode01,\n":                                                                                  "sheet.csv: line 2: it needs…",
		"barcode alias\nbarcode01 my gut\n":                                                                            "sheet.csv: line 2: it has more than two cells…",
		"sample,file\na,q.fa\n":                                                                                        `sheet.csv: line 2: the file "q.fa" is unknown…`,
		"sample,file\na,p.fa\nb,run/p.fa\n":                                                                            "sheet.csv: line 3: the file run/p.fa is repeated…",
		"well,name,note\nA1,gut,x\n":                                                                                   "sheet.csv: the sheet needs a header…",
		"barcode,alias\n":                                                                                              "sheet.csv: the sheet has no samples",
	} {
		expect(t, sheet, in.count(t, ByAuto, sheet), want)
	}
	runs := input{"p.fa", "a runid=1 barcode=barcode01\nb runid=2 barcode=barcode01"}
	expect(t, "joined", runs.count(t, ByAuto, "barcode01,gut\n"), "gut=2 | sheet.csv joins one barcode from different runs…")
	expect(t, "apart", runs.count(t, ByAuto, "barcode,alias\n1/barcode01,gut\n2/barcode01,soil\n"), "gut=1 soil=1")
	expect(t, "lima", input{"d.bc1--bc1.sam", sam("", "m/0--0 SM:pool")}.count(t, ByAuto, "Barcode,Bio Sample\nbc1--bc1,gut\n"), "gut=1")
	expect(t, "aliased", input{"p.fa", "a\tBC:Z:gut"}.count(t, ByAuto, "barcode01,gut\n"), "gut=1")
}
