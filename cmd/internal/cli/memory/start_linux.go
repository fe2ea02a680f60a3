package memory

import (
	"errors"
	"strings"

	"golang.org/x/sys/unix"
)

// Go's runtime reserves 1.2 GB of addresses before it runs any of our code, and then 64 MB at a time. If it cannot, it
// prints its stacks. But where a reservation of 512 MB fails outright, it goes on without, so a range of lower limits
// works too. These are variables so that the assembly can read them.
var (
	enoughAddresses uint64 = 1_400_000 << 10
	lowRange               = [2]uint64{850_000 << 10, 1_140_000 << 10}
	refusal                = ": too little memory to start: raise ulimit -v to 1400000 or more, since it counts addresses that are never used\n"
)

// CheckStart refuses a ulimit -v under which the runtime may die. Where it has already, only the twin in
// assembly can say so.
func CheckStart() error {
	var limit unix.Rlimit
	if unix.Getrlimit(unix.RLIMIT_AS, &limit) == nil && limit.Cur < enoughAddresses && (limit.Cur < lowRange[0] || limit.Cur > lowRange[1]) {
		return errors.New(strings.Trim(refusal, ": \n"))
	}
	return nil
}
