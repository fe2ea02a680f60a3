package readset

import (
	"bytes"
	"testing"

	"wad/lib/variant"
)

func TestExamplesAreAnEvenChoiceOnTheVariantsStrand(t *testing.T) {
	// Two batches, each with its own numbers for the samples. The larger group of each is kept.
	type read struct {
		seq             string
		size            int64
		variant, sample int
		reverse         bool
	}
	batches := [][]read{
		{{"AAC", 7e17, 0, 0, false}, {"guy", 3e17, 0, 0, true}, {"CCC", 2, 0, 1, false}, {"TTT", 5, variant.None, 0, false}, {"GGG", 3, 1, 0, false}},
		{{"ACA", 4, 0, 0, false}},
	}
	e := NewExamples(1, 10)
	defer e.Close()
	var results []*variant.Result
	for k, reads := range batches {
		var src batch
		var records []variant.Record
		result := &variant.Result{}
		for _, r := range reads {
			src, records = append(src, cutRead{seq: []byte(r.seq)}), append(records, variant.Record{Size: r.size, Sample: r.sample})
			result.Records = append(result.Records, variant.Assignment{Variant: r.variant, Reverse: r.reverse})
		}
		result.Variants = [][]variant.Variant{
			{{Calls: []variant.Call{{Reads: 1e18}, {Sample: 1, Reads: 2}}}, {Group: 1, Calls: []variant.Call{{Reads: 3}}}},
			{{Group: 2, Calls: []variant.Call{{Reads: 4}}}},
		}[k]
		if err := e.add(src, records, result, [][]int{{0, 1}, {1}}[k]); err != nil {
			t.Fatal(err)
		}
		results = append(results, result)
	}
	if err := e.finish(variant.Concat(results), []int{1, 0}); err != nil {
		t.Fatal(err)
	}
	for call, want := range map[callKey]string{
		{0, 1}: "AAC AAC AAC AAC AAC AAC AAC NAC NAC NAC", {0, 0}: "CCC CCC", {1, 0}: "ACA ACA ACA ACA", {1, 1}: "", {2, 1}: "",
	} {
		if reads, err := e.Of(call.variant, call.sample); err != nil || string(bytes.Join(reads, []byte(" "))) != want {
			t.Errorf("%+v: got %s and %v, want %s", call, reads, err, want)
		}
	}
}
