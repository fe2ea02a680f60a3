package output

import (
	"fmt"
	"math/rand/v2"
	"os"
	"os/signal"
	"path/filepath"
	"sync"
	"sync/atomic"
	"syscall"
	"time"
)

// temporaries are the files that an interrupt must remove.
var temporaries = struct {
	sync.Mutex
	files map[*os.File]bool
}{files: make(map[*os.File]bool)}

var (
	watching    sync.Once
	onInterrupt atomic.Pointer[func()]
)

// OnInterrupt has an interrupt call cleanUp before it removes the temporary files and ends the process.
func OnInterrupt(cleanUp func()) {
	onInterrupt.Store(&cleanUp)
	watching.Do(watchSignals)
}

// OnTemporary is told of each temporary file, for a process that will clean up if this one crashes.
var OnTemporary = func(string) {}

// createTemporary creates a hidden file beside target. os.CreateTemp would ignore the umask.
func createTemporary(target string) (*os.File, error) {
	temporaries.Lock()
	defer temporaries.Unlock()
	watching.Do(watchSignals)
	dir, _ := filepath.Split(target)
	name := fmt.Sprintf("%s.wad-%016x.tmp", dir, rand.Uint64())
	file, err := os.OpenFile(name, os.O_WRONLY|os.O_CREATE|os.O_EXCL, 0o666)
	if err == nil {
		temporaries.files[file] = true
		OnTemporary(name)
	}
	return file, err
}

// keepTemporaries renames the files under one lock, so that an interrupt cannot come between two.
func keepTemporaries(files []*File) error {
	temporaries.Lock()
	defer temporaries.Unlock()
	for _, f := range files {
		if err := os.Rename(f.file.Name(), f.target); err != nil {
			return f.describe(err)
		}
		delete(temporaries.files, f.file)
	}
	return nil
}

func dropTemporary(file *os.File) {
	temporaries.Lock()
	defer temporaries.Unlock()
	if temporaries.files[file] {
		_ = os.Remove(file.Name())
		delete(temporaries.files, file)
	}
}

// watchSignals takes over the signals that would end the process with a temporary file in place.
// Until there is one, their default action is the right one.
func watchSignals() {
	// Once SIGPIPE is caught, a closed pipe comes back from Write as an error.
	signal.Notify(make(chan os.Signal, 1), syscall.SIGPIPE)

	caught := make(chan os.Signal, 1)
	NotifyInterrupts(caught)
	go func() {
		s := <-caught
		if cleanUp := onInterrupt.Load(); cleanUp != nil {
			(*cleanUp)() // before the lock, since it may wait for a Commit
		}
		temporaries.Lock() // for good: nothing may be created or renamed from here on
		for file := range temporaries.files {
			if os.Remove(file.Name()) != nil { // Windows cannot remove an open file
				_ = file.Close()
				_ = os.Remove(file.Name())
			}
		}
		DieOf(s)
	}()
}

// NotifyInterrupts relays the signals that ask a process to end.
func NotifyInterrupts(caught chan<- os.Signal) {
	for _, s := range []os.Signal{syscall.SIGINT, syscall.SIGTERM, syscall.SIGHUP} {
		if !signal.Ignored(s) { // as under nohup
			signal.Notify(caught, s)
		}
	}
}

// DieOf ends the process by the signal itself, which is what makes a shell stop its loop.
func DieOf(s os.Signal) {
	signal.Reset(s)
	if self, err := os.FindProcess(os.Getpid()); err == nil && self.Signal(s) == nil {
		time.Sleep(time.Second)
	}
	number, _ := s.(syscall.Signal)
	os.Exit(128 + int(number))
}
