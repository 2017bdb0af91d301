package process

import (
	"github.com/plwasm/plwasm/internal/rtwasm/kernel/store"
	"github.com/plwasm/plwasm/internal/rtwasm/layout"
	"github.com/plwasm/plwasm/internal/wasmgen/mem"
)

// Before returns the instruction before instr.
func Before(instr *layout.Instr) *layout.Instr {
	return mem.At[layout.Instr](mem.AddrOf(instr) - layout.InstrSize)
}

// EmulatedCode is the code of every emulated continuation. The emulator sets it.
var EmulatedCode ResumeCode

// IsEmulated reports whether the emulator runs c.
func IsEmulated(c layout.Continuation) bool { return c.Code() == mem.FuncIndex(EmulatedCode) }

// InstrOf returns where in its clause a continuation goes on, or nil for one of the kernel's.
func InstrOf(c layout.Continuation) *layout.Instr {
	if c.Site() == 0 || IsEmulated(c) {
		return mem.At[layout.Instr](c.Site())
	}
	return mem.At[layout.FrameMap](c.Site()).Instr.At()
}

// SlotsOf returns the slots of a frame.
func SlotsOf(frame layout.Ptr[layout.Frame]) store.Slots {
	return store.Slots(mem.Addr(frame) + layout.FrameSize)
}

// CursorOf returns the cursor in the choice point of a scan.
func CursorOf(c *layout.Choice) *store.Cursor {
	return mem.At[store.Cursor](mem.AddrOf(c) + layout.ChoiceSize)
}

// The alternatives of the choice points that scan clauses. The emulator and the database set them.
var (
	CallScan       ControlCode
	InspectionScan ControlCode
)

// IsScan reports whether c goes through the clauses of a predicate.
func IsScan(c *layout.Choice) bool {
	return c.Retry == mem.FuncIndex(CallScan) || c.Retry == mem.FuncIndex(InspectionScan)
}

// IsScanned reports whether a choice point may be scanning pred. Pred.Scanner
// may have come to lie inside another choice point, so this may err, but only
// towards true.
//
//wasm:inline
func IsScanned(pred *layout.Pred) bool {
	return pred.Scanner != 0 && pred.Scanner <= Barrier() && IsScan(ChoiceAt(pred.Scanner).At())
}

// ForLiveSlots visits the variables of an emulated frame that have values at start,
// and occur in code that can be reached from there. It may visit one more than once.
//
//wasm:inline
func ForLiveSlots(start *layout.Instr, visit func(n uint32)) {
	var horizon mem.Addr // the furthest place that a branch or jump seen so far leads to
	for instr := start; ; instr = store.After(instr) {
		switch pending := horizon > mem.AddrOf(instr); {
		case instr.Op == layout.OpCall:
			walk := store.Cells(instr.Goal)
			for cell := walk.Next(); cell != nil; cell = walk.Next() {
				if cell.Tag() == layout.TagSlot && cell.Slot() < start.Seen {
					visit(cell.Slot())
				}
			}
		case instr.Op == layout.OpOr || instr.Op == layout.OpIf || instr.Op == layout.OpJump && pending:
			horizon = max(horizon, mem.Addr(instr.Jump))
		case instr.Op == layout.OpJump:
			instr = Before(instr.Jump.At())
		case instr.Op == layout.OpProceed || instr.Op == layout.OpFail && !pending:
			return
		}
	}
}
