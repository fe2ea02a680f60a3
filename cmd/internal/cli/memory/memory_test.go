package memory

import (
	"regexp"
	"testing"
)

func TestCheck(t *testing.T) {
	if err := Check(1<<20, "a small job", "never mind"); err != nil {
		t.Error(err)
	}
	want := regexp.MustCompile(`^a huge job needs at least 2.5 PB of memory, and only [0-9.]+ [MGT]B is left .+: split it$`)
	if err := Check(2.5e15, "a huge job", "split it"); err == nil || !want.MatchString(err.Error()) {
		t.Errorf("the refusal is %v", err)
	}
}

func TestSize(t *testing.T) {
	for bytes, want := range map[int64]string{0: "0 bytes", 999: "999 bytes", 999_600: "1 MB", 1_254_000_000: "1.25 GB"} {
		if got := Size(bytes); got != want {
			t.Errorf("%d bytes are %s, want %s", bytes, got, want)
		}
	}
}

func TestAJobMaySwapButDoesNotPlanTo(t *testing.T) {
	defer func(before func() limit) { fixedLimit = before }(fixedLimit)
	fixedLimit = func() limit {
		return limit{budget{16e9, 24e9}, "on this machine"}.lower(limit{budget{1e9, 3e9}, "in this job"})
	}
	if Available() > 1e9 || Fits(2e9) || Check(2e9, "it", "") != nil {
		t.Errorf("%d bytes are available; 2 GB fit: %v, and are refused: %v", Available(), Fits(2e9), Check(2e9, "it", ""))
	}
	if err := Check(4e9, "it", ""); err == nil || !regexp.MustCompile(`only [23][.0-9]* GB is left in this job`).MatchString(err.Error()) {
		t.Errorf("the refusal is %v", err)
	}
}
