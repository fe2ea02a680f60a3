// Package memory tells whether a job will fit before it is begun. Go cannot recover from a failed
// allocation, and a job that passes its cgroup's limit is killed without a word.
//
// A job that would fit must never be refused. So callers ask for no more than they surely need, and
// Check settles every doubt in the job's favour: the swap that it may use counts as memory, and other
// programs as absent. But no job plans to swap: Available, Fits and LimitHeap leave swap out.
package memory

import (
	"cmp"
	"fmt"
	"os"
	"runtime/debug"
	"runtime/metrics"
	"sync"

	system "github.com/pbnjay/memory"
)

// limit is one bound on the heap.
type limit struct {
	budget
	source string // ends the phrase "only 2 GB is left …"
}

// lower returns the tighter of each bound, and the source of the one that ends a job.
func (l limit) lower(other limit) limit {
	if l.resident = min(l.resident, other.resident); other.total < l.total {
		l.total, l.source = other.total, other.source
	}
	return l
}

// fixedLimit is the lower of the machine's memory and the cgroup's limit.
var fixedLimit = sync.OnceValue(func() limit {
	machine := cmp.Or(int64(system.TotalMemory()), unlimited)
	return limit{budget{machine, plus(machine, swap())}, "on this machine"}.
		lower(limit{cgroupBudget(os.DirFS("/"), swap()), "within the limit of this job or container"})
})

// heap returns the bytes that Go has taken from the system, and those of them that are in use.
func heap() (mapped, used int64) {
	samples := []metrics.Sample{
		{Name: "/memory/classes/total:bytes"},
		{Name: "/memory/classes/heap/free:bytes"},
		{Name: "/memory/classes/heap/released:bytes"},
	}
	metrics.Read(samples)
	mapped = int64(samples[0].Value.Uint64())
	return mapped, mapped - int64(samples[1].Value.Uint64()+samples[2].Value.Uint64())
}

// tightest returns the lowest limit, and the bytes in use under it.
func tightest() (lowest limit, used int64) {
	mapped, used := heap()
	lowest = fixedLimit()
	for _, l := range processLimits(mapped) {
		lowest = lowest.lower(l)
	}
	return lowest, used
}

// Available returns the bytes that can still be allocated. Garbage counts as in use, so prefer Fits
// for a yes or no.
func Available() int64 {
	l, used := tightest()
	return max(l.resident-used, 0)
}

// Fits reports whether need more bytes can be allocated. It collects garbage before it says no.
func Fits(need int64) bool {
	if need <= Available() {
		return true
	}
	debug.FreeOSMemory()
	return need <= Available()
}

// Check returns a one-line refusal unless need more bytes can be allocated. what is the subject of
// "needs", as in "a matrix of 90000 records"; advice is the way round, as in "list the near pairs".
func Check(need int64, what, advice string) error {
	if Fits(need) {
		return nil
	}
	l, used := tightest()
	if need <= l.total-used {
		return nil
	}
	return fmt.Errorf("%s needs at least %s of memory, and only %s is left %s: %s",
		what, Size(need), Size(max(l.total-used, 0)), l.source, advice)
}

// UnderUlimit reports whether ulimit bounds the memory. An allocation past that bound fails, whereas
// past the others the process is killed.
func UnderUlimit() bool { return len(processLimits(0)) > 0 }

// Exhausted returns the error for a job that began and then ran out. advice may be empty.
func Exhausted(advice string) error {
	l, _ := tightest()
	if advice != "" {
		advice = ", or " + advice
	}
	return fmt.Errorf("out of memory: the job needs more than the %s that is left %s; raise the limit%s", Size(l.total), l.source, advice)
}

// LimitHeap makes the collector work harder as the heap nears the limit. Left alone, it lets the
// heap grow to twice what is in use. A GOMEMLIMIT in the environment stands.
func LimitHeap() {
	if l, _ := tightest(); os.Getenv("GOMEMLIMIT") == "" && l.resident != unlimited {
		debug.SetMemoryLimit(l.resident / 10 * 8)
	}
}

// CollectOften keeps the peak near what is in use. It is cheap where the heap is mostly large
// arrays, which are quick to scan. A GOGC in the environment stands.
func CollectOften() {
	if os.Getenv("GOGC") == "" {
		debug.SetGCPercent(40)
	}
}

// CollectOftenerFor goes further than CollectOften if a step that makes little garbage is to take many bytes. In a
// small heap that would cost a tenth of the time, and save little.
func CollectOftenerFor(bytes int64) {
	const many = 128 << 20
	if bytes >= many && os.Getenv("GOGC") == "" {
		debug.SetGCPercent(10)
	}
}

// Size spells a number of bytes with three digits, as in "1.25 GB".
func Size(bytes int64) string {
	x := float64(bytes)
	for _, unit := range []string{"bytes", "kB", "MB", "GB", "TB", "PB"} {
		if x < 999.5 {
			return fmt.Sprintf("%.3g %s", x, unit)
		}
		x /= 1000
	}
	return fmt.Sprintf("%.3g EB", x)
}
