package e2e_test

import (
	"fmt"
	"math/rand/v2"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"
	"time"

	"wad/internal/testkit"
)

// spreadReads returns sorted SAM, of several megabytes, and a few regions far apart. Some reads reach far.
func spreadReads() (sam, bed string) {
	rng := rand.New(rand.NewPCG(1, 1))
	var text strings.Builder
	text.WriteString("@HD\tVN:1.6\tSO:coordinate\n")
	for _, chrom := range []string{"a", "empty", "b", "c", "d"} {
		fmt.Fprintf(&text, "@SQ\tSN:%s\tLN:2000000\n", chrom)
	}
	for _, chrom := range []string{"a", "b", "c", "d"} {
		for pos := 1; pos < 1_500_000; pos += 250 {
			seq, qual, gap := make([]byte, 600), make([]byte, 600), 1
			for i := range seq {
				seq[i], qual[i] = "ACGT"[rng.IntN(4)], byte('#'+rng.IntN(60))
			}
			if rng.IntN(100) == 0 {
				gap = 200_000
			}
			fmt.Fprintf(&text, "%s%d\t0\t%s\t%d\t60\t300M%dD300M\t*\t0\t0\t%s\t%s\n", chrom, pos, chrom, pos, gap, seq, qual)
		}
	}
	return text.String(), "c 1400000 1400020\na 500 520\na 1200000 1200020\nempty 5 10\nc 700000 700020\nc 1900000 1900020\n"
}

func TestAnIndexChangesNothingButWhatIsRead(t *testing.T) {
	requirePeer(t, "samtools")
	t.Parallel()
	dir := t.TempDir()
	bam, bed := filepath.Join(dir, "reads.bam"), filepath.Join(dir, "regions.bed")
	sam, regions := spreadReads()
	save := func(name string, data []byte) {
		if err := os.WriteFile(name, data, 0o600); err != nil {
			t.Fatal(err)
		}
	}
	save(bed, []byte(regions))
	succeed(t, sam, "samtools", "view", "-1", "-o", bam)
	args := []string{"--regions", bed, "--reads", "/dev/stdout", "--sample-by", "id:^(.)", "-o", "/dev/null"}
	want := succeed(t, sam, "wad-variants", args...)
	if got := succeed(t, "", "wad-variants", append(args, bam)...); got != want || strings.Count(want, "\n") < 20 {
		t.Fatalf("BAM gives\n%sand SAM\n%s", got, want)
	}
	whole, err := os.ReadFile(bam)
	if err != nil {
		t.Fatal(err)
	}
	// The damage lies among the reads of b, which has no region.
	damaged := slices.Clone(whole)
	clear(damaged[len(whole)*4/10:][:1000])
	for _, flag := range []string{"-b", "-c"} {
		index := bam + map[string]string{"-b": ".bai", "-c": ".csi"}[flag]
		save(bam, whole)
		succeed(t, "", "samtools", "index", flag, bam)
		save(bam, damaged)
		for age, used := range map[time.Duration]bool{0: true, time.Hour: false} {
			if err := os.Chtimes(index, time.Time{}, time.Now().Add(-age)); err != nil {
				t.Fatal(err)
			}
			r := execute(t, "", "wad-variants", append(args, bam)...)
			if used && r.stdout != want || !used && (r.code != 1 || !strings.Contains(r.stderr, "older than its BAM")) {
				t.Errorf("with %s, %v old: %+v", index, age, r)
			}
		}
		if err := os.Remove(index); err != nil {
			t.Fatal(err)
		}
	}
}

func TestTheChildOfARealTrioHasItsParentsAlleles(t *testing.T) {
	t.Parallel()
	folder := filepath.Dir(testkit.Shared(t, "data/variants/trio/regions.bed"))
	table := succeed(t, "", "wad-variants", "--no-header", "--regions", filepath.Join(folder, "regions.bed"), folder)
	ofParents, groups := map[string]bool{}, map[string]bool{}
	var ofChild []string
	for line := range strings.Lines(table) {
		row := strings.Split(line, "\t")
		groups[row[2]] = true
		if row[1] == "HG002" {
			ofChild = append(ofChild, row[0])
		} else {
			ofParents[row[0]] = true
		}
	}
	all := len(ofChild)
	inherited := len(slices.DeleteFunc(ofChild, func(id string) bool { return !ofParents[id] }))
	t.Logf("%d of the child's %d alleles in %d regions are in a parent", inherited, all, len(groups))
	if len(groups) != 40 || inherited < all*85/100 {
		t.Fail()
	}
}
