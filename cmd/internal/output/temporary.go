package output

import (
	"fmt"
	"math/rand/v2"
	"os"
	"os/signal"
	"path/filepath"
	"sync"
	"syscall"
	"time"
)

// temporaries are the files that an interrupt must remove.
var temporaries struct {
	sync.Mutex
	files map[*os.File]bool
}

// createTemporary creates a hidden file beside target. os.CreateTemp would ignore the umask.
func createTemporary(target string) (*os.File, error) {
	temporaries.Lock()
	defer temporaries.Unlock()
	if temporaries.files == nil {
		temporaries.files = make(map[*os.File]bool)
		watchSignals()
	}
	dir, _ := filepath.Split(target)
	name := fmt.Sprintf("%s.wad-%016x.tmp", dir, rand.Uint64())
	file, err := os.OpenFile(name, os.O_WRONLY|os.O_CREATE|os.O_EXCL, 0o666)
	if err == nil {
		temporaries.files[file] = true
	}
	return file, err
}

func keepTemporary(file *os.File, target string) error {
	temporaries.Lock()
	defer temporaries.Unlock()
	if err := os.Rename(file.Name(), target); err != nil {
		return err
	}
	delete(temporaries.files, file)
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
	for _, s := range []os.Signal{syscall.SIGINT, syscall.SIGTERM, syscall.SIGHUP} {
		if !signal.Ignored(s) { // as under nohup
			signal.Notify(caught, s)
		}
	}
	go func() {
		s := <-caught
		temporaries.Lock() // for good: nothing may be created or renamed from here on
		for file := range temporaries.files {
			if os.Remove(file.Name()) != nil { // Windows cannot remove an open file
				_ = file.Close()
				_ = os.Remove(file.Name())
			}
		}
		dieOf(s)
	}()
}

// dieOf ends the process by the signal itself, which is what makes a shell stop its loop.
func dieOf(s os.Signal) {
	signal.Reset(s)
	if self, err := os.FindProcess(os.Getpid()); err == nil && self.Signal(s) == nil {
		time.Sleep(time.Second)
	}
	number, _ := s.(syscall.Signal)
	os.Exit(128 + int(number))
}
