package output

import (
	"fmt"
	"math/rand/v2"
	"os"
	"os/signal"
	"path/filepath"
	"slices"
	"strings"
	"sync"
	"syscall"
	"time"
)

// A temporary is a file or a folder that must not outlast a run that fails.
type temporary struct {
	path string
	file *os.File // if it is open
}

// temporaries has the oldest first. Its lock is held while the disk is changed, so that an interrupt finds it in order.
var temporaries struct {
	sync.Mutex
	all []temporary
}

var watching sync.Once

// OnTemporary is told of each path when it becomes temporary, and again when it ceases to be. That is for a
// process that will clean up if this one crashes.
var OnTemporary = func(string) {}

const hiddenPrefix = ".wad-"

func hiddenName() string { return fmt.Sprintf("%s%016x.tmp", hiddenPrefix, rand.Uint64()) }

// RemoveTemporary removes a hidden folder with all that it holds, and any other only if it is empty.
func RemoveTemporary(path string) error {
	if strings.HasPrefix(filepath.Base(path), hiddenPrefix) {
		return os.RemoveAll(path)
	}
	return os.Remove(path)
}

// hold makes a path temporary, and release ends that. Both need the lock.
func hold(t temporary) {
	temporaries.all = append(temporaries.all, t)
	OnTemporary(t.path)
}

func release(path string) {
	if at := indexOfTemporary(path); at >= 0 {
		temporaries.all = slices.Delete(temporaries.all, at, at+1)
		OnTemporary(path)
	}
}

func indexOfTemporary(path string) int {
	return slices.IndexFunc(temporaries.all, func(t temporary) bool { return t.path == path })
}

// lockDisk returns the function that unlocks it.
func lockDisk() func() {
	watching.Do(watchSignals)
	temporaries.Lock()
	return temporaries.Unlock
}

// createTemporary creates a hidden file beside target. os.CreateTemp would ignore the umask.
func createTemporary(target string) (*os.File, error) {
	defer lockDisk()()
	dir, _ := filepath.Split(target)
	file, err := os.OpenFile(dir+hiddenName(), os.O_WRONLY|os.O_CREATE|os.O_EXCL, 0o666)
	if err == nil {
		hold(temporary{file.Name(), file})
	}
	return file, err
}

// drop removes a path if it is still temporary.
func drop(path string) {
	temporaries.Lock()
	defer temporaries.Unlock()
	if indexOfTemporary(path) >= 0 {
		_ = RemoveTemporary(path)
		release(path)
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
		temporaries.Lock() // for good: nothing may be created or renamed from here on
		for _, t := range slices.Backward(temporaries.all) {
			if RemoveTemporary(t.path) != nil && t.file != nil { // Windows cannot remove an open file
				_ = t.file.Close()
				_ = RemoveTemporary(t.path)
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
