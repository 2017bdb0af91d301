// Package machine starts, resumes and stops the machine as a whole.
package machine

import (
	"github.com/plwasm/plwasm/internal/rtwasm/kernel/arena"
	"github.com/plwasm/plwasm/internal/rtwasm/kernel/collector"
	"github.com/plwasm/plwasm/internal/rtwasm/kernel/control"
	"github.com/plwasm/plwasm/internal/rtwasm/kernel/database"
	"github.com/plwasm/plwasm/internal/rtwasm/kernel/linking"
	"github.com/plwasm/plwasm/internal/rtwasm/kernel/process"
	"github.com/plwasm/plwasm/internal/rtwasm/kernel/vm"
	"github.com/plwasm/plwasm/internal/rtwasm/layout"
	"github.com/plwasm/plwasm/internal/wasmgen/mem"
)

// Word is a Prolog term.
type Word = layout.Word

// Status says why the machine returned.
type Status = process.Status

const cellSize = layout.CellSize

// Resume runs the machine until it has to return.
func Resume() Status {
	process.LoadRegisters()
	status := process.Saved.Next()
	process.SaveRegisters()
	return status
}

// Start makes fresh stacks and schedules '$main'/0. It reports whether the
// memory limit has room for them.
func Start() bool {
	arena.Withheld = 0 // the limit may be another
	if root := vm.Root(); root.LinkEnd > root.LinkStart {
		if linking.Linked = arena.Append(uint32(root.LinkEnd-root.LinkStart+15) &^ 7); linking.Linked == 0 {
			return false
		}
		root.LinkStart, root.LinkEnd = 0, 0
	}
	if !collector.MakeStacks(uint32(process.SavedGlobals.Len()) * cellSize) {
		return false
	}
	vm.Fuel, process.CleanupPoint, process.Caller, process.Profiling = 0, 0, 0, false
	process.Cont = process.ContinueAt(process.End, 0)
	*process.Choice.At() = layout.Choice{
		Retry: mem.FuncIndex(process.Finish), Size: layout.ChoiceSize,
		Heap: vm.H, Trail: vm.TR, Env: process.Env, EnvTop: mem.Addr(process.Env), Cont: process.Cont,
	}
	process.PushWatch()
	process.RestoreGlobals()
	collector.StartClock()
	control.StartTimer()
	vm.Callee, process.Saved.Next = control.MainPred, control.Dispatch
	process.SaveRegisters()
	return true
}

// Stop drops the stacks, so that memory up to arena.Top is a snapshot. The
// database and the global variables stay. It reports whether they had room.
func Stop() bool {
	process.LoadRegisters()
	process.Env, process.Cont, process.CleanupPoint, process.LiveArgs = layout.Ptr[layout.Frame](process.Own.EnvBase), process.ContinueAt(process.End, 0), 0, 0
	process.Choice = layout.Ptr[layout.Choice](process.ControlBase - layout.ChoiceSize)
	process.DropBags(0)
	process.DeleteGlobal(process.UndoName())
	arena.Withheld = 0
	process.Own.Results.Release()
	process.Selected = nil
	vm.HoldCheckPoints(true)
	saved := mem.Try(process.SaveGlobals) || control.Retry(process.SaveGlobals, 0)
	if vm.HoldCheckPoints(false); !saved {
		return false
	}
	collector.SweepClauses()
	forModule := database.AtStop != nil
	if forModule {
		database.AtStop()
		database.AtStop = nil
		linking.PublishCalls()
	}
	collector.AtomsDue = true
	collector.Collect(true)
	vm.PublishAtoms()
	arena.ReleaseScratch(0)
	arena.Free(arena.Stacks)
	arena.Stacks = 0
	if forModule {
		arena.ForgetBins()
	} else {
		arena.Scrub()
	}
	mem.Fill(layout.ArgsAddr, 0, layout.MaxArity*cellSize)
	control.StopTimer()
	control.ResetPoll()
	collector.ResetStatistics()
	vm.Root().LinkStart, vm.Root().LinkEnd = arena.Top(), arena.Top()
	process.Saved.Next = process.Finish
	return true
}

// Bootstrap stores a clause in the module system, or a directive as a fact of
// '$boot_directive'/1.
func Bootstrap(t Word) {
	if t = t.Deref(); vm.Is(t, ":-", 1) {
		t = vm.Term1("$boot_directive", t.Arg(0))
	}
	database.AddClause(vm.Atom("system"), t, database.Loading, false)
}
