package extract

import (
	"os"
	"os/signal"
	"syscall"

	"wad/cmd/internal/output"
)

// DiscardOnInterrupt has a signal remove what was written to the folder and to out before it ends
// the process. It takes the signals over from package output, which would end the process as soon
// as out alone was gone, so call it after out is created.
func (f *Folder) DiscardOnInterrupt(out *output.File) {
	signal.Reset()
	// Once SIGPIPE is caught, a closed pipe comes back from Write as an error.
	signal.Notify(make(chan os.Signal, 1), syscall.SIGPIPE)

	caught := make(chan os.Signal, 1)
	output.NotifyInterrupts(caught)
	go func() {
		s := <-caught
		f.disk.Lock() // for good
		out.Discard()
		f.remove()
		output.DieOf(s)
	}()
}
