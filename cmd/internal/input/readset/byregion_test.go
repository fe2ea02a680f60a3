package readset

import (
	"fmt"
	"reflect"
	"slices"
	"strings"
	"testing"

	"wad/cmd/internal/formats/seqio"
	"wad/lib/variant"
)

const testRegions, readsEach, readLength = 200, 3, 40

// alignments returns SAM with reads of each region, which alternate between two chromosomes.
func alignments(sorted bool, chroms ...string) string {
	var lines []string
	for _, chrom := range chroms {
		for region := range testRegions / 2 {
			for read := range readsEach {
				lines = append(lines, fmt.Sprintf("%s_%d_%d\t0\t%s\t%d\t60\t40M\t*\t0\t0\t%s\t*\n",
					chrom, region, read, chrom, 100*region+1, strings.Repeat("A", readLength)))
			}
		}
	}
	header := "@HD\tVN:1.6\tSO:coordinate\n"
	if !sorted {
		header = ""
		slices.Reverse(lines)
	}
	for _, chrom := range chroms {
		header += "@SQ\tSN:" + chrom + "\tLN:100000\n"
	}
	return header + strings.Join(lines, "")
}

// byRegion runs a job whose Find makes a variant of each region. It also returns the most bases that were held.
func byRegion(t *testing.T, texts ...string) (o *Outcome, batches []int, mostHeld int) {
	t.Helper()
	var bed strings.Builder
	for region := range testRegions {
		fmt.Fprintf(&bed, "chr%d\t%d\t%d\n", 1+region%2, region/2*100+15, region/2*100+25)
	}
	var files []string
	for i, text := range texts {
		files = append(files, tempFile(t, fmt.Sprintf("s%d.sam", i), text))
	}
	flags := seqio.RunFlags{Regions: tempFile(t, "regions.bed", bed.String()), Flank: 50}
	if _, err := flags.Prepare(files, nil, nil); err != nil {
		t.Fatal(err)
	}
	job := &ByRegion{Reads: seqio.NewRegionReader(files, flags.Flags, nil), Samples: auto(t, files), KeepIDs: true, BatchBases: 4000}
	job.Find = func(_ variant.Source, records []variant.Record) (*variant.Result, error) {
		batches, mostHeld = append(batches, len(records)), max(mostHeld, job.held)
		result := &variant.Result{}
		for i, r := range records {
			if i == 0 || r.Group != records[i-1].Group {
				calls := []variant.Call{{Sample: records[i].Sample, Reads: int64(1 + r.Group)}}
				result.Variants = append(result.Variants, variant.Variant{Group: r.Group, Medoid: i, Calls: calls})
			}
			result.Records = append(result.Records, variant.Assignment{Variant: len(result.Variants) - 1})
		}
		return result, nil
	}
	o, err := job.Run()
	if err != nil {
		t.Fatal(err)
	}
	return o, batches, mostHeld
}

func TestSortedFilesAreLetGoAsTheyPass(t *testing.T) {
	// The BED file has its chromosomes in the other order.
	text := alignments(true, "chr2", "chr1")
	o, batches, mostHeld := byRegion(t, text, text)
	if mostHeld > 2000 || len(batches) < 10 || slices.Min(batches)*readLength < 1000 {
		t.Errorf("%d bases were held beside batches of %v reads", mostHeld, batches)
	}
	if len(o.Variants) != testRegions || len(o.Rows) != 2*testRegions*readsEach || o.Uncovered != 0 {
		t.Fatalf("%d variants and %d rows", len(o.Variants), len(o.Rows))
	}
	for i, row := range o.Rows {
		v := o.Variants[row.Variant]
		_, region, _ := strings.Cut(row.ID, ";region=")
		inOrder := strings.HasPrefix(row.ID, fmt.Sprintf("chr%d_%d_%d;", 2-i/300%2, i%300/3, i%3))
		if !inOrder || row.Sample != i/600 || o.Groups[v.Group] != region || o.Rows[v.Medoid].Variant != row.Variant {
			t.Fatalf("row %d is %+v, of %+v", i, row, v)
		}
	}
}

func TestTheOrderOfALaterFileChangesNoBatch(t *testing.T) {
	first := alignments(true, "chr1", "chr2")
	want, wantBatches, _ := byRegion(t, first, first)
	for _, second := range []string{alignments(true, "chr2", "chr1"), alignments(false, "chr1", "chr2")} {
		if got, batches, _ := byRegion(t, first, second); !slices.Equal(batches, wantBatches) || !reflect.DeepEqual(got.Variants, want.Variants) {
			t.Errorf("batches of %v reads, want %v", batches, wantBatches)
		}
	}
}
