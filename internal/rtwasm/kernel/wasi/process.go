package wasi

import "github.com/plwasm/plwasm/internal/wasmgen/mem"

// ArgsSizes gives the number of command-line arguments, and the bytes in them.
//
//wasm:import wasi_snapshot_preview1 args_sizes_get
func ArgsSizes(count, size *int) Errno { panic("imported") }

// Args stores the arguments at text, each ending in NUL, and their addresses at pointers.
//
//wasm:import wasi_snapshot_preview1 args_get
func Args(pointers, text mem.Addr) Errno { panic("imported") }

// EnvironSizes is ArgsSizes for the environment.
//
//wasm:import wasi_snapshot_preview1 environ_sizes_get
func EnvironSizes(count, size *int) Errno { panic("imported") }

// Environ is Args for the environment, whose entries read NAME=value.
//
//wasm:import wasi_snapshot_preview1 environ_get
func Environ(pointers, text mem.Addr) Errno { panic("imported") }

// A subscription asks for a clock to run out, or for a descriptor to be readable.
type subscription struct {
	tag     uint64
	kind    uint64
	subject uint64 // a clock or a descriptor
	timeout uint64
	_       [2]uint64 // precision and flags
}

type event struct {
	tag uint64
	_   [3]uint64 // what happened, which the read will tell
}

const (
	clockEvent = 0
	readEvent  = 1
)

var (
	subscriptions [2]subscription
	events        [2]event
)

//wasm:import wasi_snapshot_preview1 poll_oneoff
func pollOneoff(in *subscription, out *event, n int, count *int) Errno { panic("imported") }

func poll(nanoseconds uint64, n int) Errno {
	subscriptions[0] = subscription{kind: clockEvent, subject: uint64(Monotonic), timeout: nanoseconds}
	return pollOneoff(&subscriptions[0], &events[0], n, &count)
}

// Sleep waits for some nanoseconds.
func Sleep(nanoseconds uint64) Errno { return poll(nanoseconds, 1) }

// AwaitInput waits up to some nanoseconds, and reports whether to read fd now.
// It says so too when the host cannot tell.
func AwaitInput(fd FD, nanoseconds uint64) (bool, Errno) {
	subscriptions[1] = subscription{tag: readEvent, kind: readEvent, subject: uint64(fd)}
	if errno := poll(nanoseconds, 2); errno != Success {
		return errno != Interrupted && errno != TryAgain, errno
	}
	return count == 2 || count == 1 && events[0].tag == readEvent, Success
}
