// Command main is the kernel as a whole: it gathers the built-ins, and exports
// the interface that docs/module-interface.md describes.
package main

import (
	_ "github.com/plwasm/plwasm/internal/rtwasm/kernel/archive"
	"github.com/plwasm/plwasm/internal/rtwasm/kernel/arena"
	"github.com/plwasm/plwasm/internal/rtwasm/kernel/arith"
	"github.com/plwasm/plwasm/internal/rtwasm/kernel/control"
	_ "github.com/plwasm/plwasm/internal/rtwasm/kernel/coroutine"
	"github.com/plwasm/plwasm/internal/rtwasm/kernel/exchange"
	_ "github.com/plwasm/plwasm/internal/rtwasm/kernel/fd"
	"github.com/plwasm/plwasm/internal/rtwasm/kernel/files"
	_ "github.com/plwasm/plwasm/internal/rtwasm/kernel/format"
	_ "github.com/plwasm/plwasm/internal/rtwasm/kernel/linking"
	"github.com/plwasm/plwasm/internal/rtwasm/kernel/machine"
	"github.com/plwasm/plwasm/internal/rtwasm/kernel/packing"
	"github.com/plwasm/plwasm/internal/rtwasm/kernel/process"
	"github.com/plwasm/plwasm/internal/rtwasm/kernel/stream"
	_ "github.com/plwasm/plwasm/internal/rtwasm/kernel/terms"
	_ "github.com/plwasm/plwasm/internal/rtwasm/kernel/text"
	"github.com/plwasm/plwasm/internal/rtwasm/kernel/vm"
	"github.com/plwasm/plwasm/internal/rtwasm/kernel/wasi"
	"github.com/plwasm/plwasm/internal/rtwasm/wire"
	"github.com/plwasm/plwasm/internal/wasmgen/mem"
)

// errorStatus is the exit status of a command that could not do its work.
const errorStatus = 2

var (
	exitStatus uint32
	roomWanted int
)

func init() { vm.Define1("$finish", finish) }

// main runs the module as a WASI command.
//
//wasm:export _start
func main() {
	Unpack()
	forgetHost()
	exitStatus = errorStatus
	if begin() {
		for outcome := machine.Resume(); outcome == process.Paused; outcome = machine.Resume() {
			stream.FlushStandard()
		}
	} else {
		wasi.Write(wasi.Stderr, mem.Bytes("plwasm: not enough memory to start\n"))
	}
	wasi.Exit(exitStatus)
}

// finish is '$finish'(+Status): flushes all output, and fails if some was lost.
// A WASI command will exit with that status.
func finish(status vm.Word) bool {
	exitStatus = uint32(vm.MustInt(status)) & 0xFF
	if stream.FlushAll() {
		return true
	}
	vm.CheckNow() // a stop or an alarm may have ended the wait for a reader
	return false
}

func forgetHost() {
	stream.Reset()
	arith.Reset()
}

func begin() bool {
	if !machine.Start() || Reserve(0) == 0 {
		return false
	}
	exchange.Open()
	return true
}

// Unpack restores the memory of a new instance. Nothing else may run before it.
//
//wasm:export plwasm_unpack
func Unpack() {
	if root := vm.Root(); root.Packed != 0 {
		packing.Restore(mem.Slice[byte](root.Packed, int(root.PackedSize)))
		root.Packed, root.PackedSize = 0, 0
		vm.RestoreAtoms()
	}
	arena.RestoreBins()
}

// Start makes fresh stacks, and returns the address of the mailbox, or 0 if
// memory is short. A limit of 0 pages keeps the one in memory. The machine keeps
// its streams if the host is the one that it had before it stopped.
//
//wasm:export plwasm_start
func Start(pages, sameHost uint32) mem.Addr {
	if Unpack(); pages != 0 {
		vm.Root().MemoryLimit = pages
	}
	if sameHost == 0 {
		forgetHost()
	}
	wasi.Hosted = true
	if !begin() {
		return 0
	}
	return mem.AddrOf(&exchange.Mailbox)
}

// Stop drops the stacks, and returns the size of the snapshot that remains, or
// 0 if memory is short.
//
//wasm:export plwasm_stop
func Stop(sameHost uint32) mem.Addr {
	wasi.Hosted = false
	exchange.Release()
	if sameHost == 0 {
		stream.FlushAll()
		stream.Reset()
		files.Reset()
	}
	if !machine.Stop() {
		return 0
	}
	return arena.Top()
}

// Reserve makes room in the mailbox, and returns 0 if it cannot.
//
//wasm:export plwasm_reserve
func Reserve(size int) uint32 {
	roomWanted = size
	if size < 0 || !mem.Try(reserveRoom) {
		return 0
	}
	return 1
}

func reserveRoom() {
	vm.Commit()
	exchange.Reserve(roomWanted)
}

// Resume hands the machine the message in the mailbox, and runs it until it
// pauses or has a message of its own.
//
//wasm:export plwasm_resume
func Resume(request wire.Request, length uint32) wire.Reply {
	if request != wire.Continue {
		exchange.Request, exchange.Mailbox.Length = request, min(length, exchange.Mailbox.Room)
	}
	outcome := machine.Resume()
	stream.FlushStandard()
	switch outcome {
	case process.Paused:
		return wire.Paused
	case process.Yielded:
		return exchange.Reply
	default:
		return wire.Lost
	}
}

// Interrupt breaks into a paused machine. It returns 0 if the host must try
// again at the next pause.
//
//wasm:export plwasm_interrupt
func Interrupt(reason wire.Reason) uint32 {
	switch {
	case exchange.InTransit:
		return 0
	case reason == wire.ToStop:
		control.Interrupt()
	default:
		control.Signal()
	}
	return 1
}
