// Package wasi declares the WASI preview 1 calls that the kernel imports.
package wasi

// Clock names a clock.
type Clock uint32

// The clocks that every host has.
const (
	Realtime  Clock = 0
	Monotonic Clock = 1
)

//wasm:import wasi_snapshot_preview1 clock_time_get
func clockTimeGet(clock Clock, precision uint64, time *uint64) Errno { panic("imported") }

// SchedYield lets the host run. A plwasm host answers Interrupted while it
// wants the machine to stop.
//
//wasm:import wasi_snapshot_preview1 sched_yield
func SchedYield() Errno { panic("imported") }

//wasm:import wasi_snapshot_preview1 proc_exit
func procExit(status uint32) { panic("imported") }

var now uint64

// Now reads a clock, in nanoseconds. It gives 0 if the host has no such clock.
func Now(clock Clock) uint64 {
	if clockTimeGet(clock, 1, &now) != Success {
		return 0
	}
	return now
}
