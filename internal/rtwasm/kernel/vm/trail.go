package vm

import (
	"github.com/plwasm/plwasm/internal/rtwasm/kernel/arena"
	"github.com/plwasm/plwasm/internal/rtwasm/layout"
	"github.com/plwasm/plwasm/internal/wasmgen/mem"
)

// A plain trail entry is the variable that was bound. Any other entry is two
// words: a value, then a word with one of these keys.
const (
	// MarkValue restores the cell at its address to the value.
	MarkValue = 0<<layout.TagBits | layout.Key(layout.TagMark)

	// MarkGoal makes a goal of undo/1 due on backtracking.
	MarkGoal = 1<<layout.TagBits | layout.Key(layout.TagMark)

	// MarkWatch tells the machine that backtracking has passed a collection, or
	// a value that must outlive it.
	MarkWatch = 2<<layout.TagBits | layout.Key(layout.TagMark)

	// MarkAttributed restores the size of the area of attributed variables to the value.
	MarkAttributed = 3<<layout.TagBits | layout.Key(layout.TagMark)
)

// ReserveTrail makes sure that the trail has room for a few more entries.
func ReserveTrail() {
	if TR >= Trail.Soft {
		trailLow()
	}
}

//wasm:noinline
func trailLow() {
	RequestPoll()
	if TR >= Trail.Hard {
		unwind(TrailShort)
	}
	Trail.Soft = Trail.Hard
}

// PushTrail adds a word to the trail, which must have room.
func PushTrail(entry Word) {
	*layout.Cell(TR) = entry
	TR += layout.CellSize
}

// BindPlain binds the unbound variable v when the trail is known to have room.
// It reports false instead for an attributed variable, unless MayWake lets it go on.
//
//wasm:inline
func BindPlain(v, value Word) bool {
	if v.Addr() < HB {
		if v.Addr() < AttributedEnd && !bindIfMayWake(v, value) {
			return false
		}
		PushTrail(v)
	}
	*layout.Cell(v.Addr()) = value
	return true
}

// Assign sets a heap cell, whatever it holds, until backtracking.
func Assign(cell *Word, value Word) {
	if mem.AddrOf(cell) < HB {
		ReserveTrail()
	}
	assignReserved(cell, value)
}

//wasm:inline
func assignReserved(cell *Word, value Word) {
	if mem.AddrOf(cell) < HB {
		PushTrail(*cell)
		PushTrail(layout.Pointer(MarkValue, mem.AddrOf(cell)))
	}
	*cell = value
}

// UndoBindings undoes the entries above mark, which must all be plain.
//
//wasm:inline
func UndoBindings(mark mem.Addr) {
	for top := TR; top > mark; {
		top -= layout.CellSize
		v := *layout.Cell(top)
		*layout.Cell(v.Addr()) = v
	}
	TR = mark
}

var trial struct {
	open     bool
	touched  bool
	trail    mem.Addr
	boundary mem.Addr
}

// BeginTrial starts making bindings that EndTrial will undo, and that wake
// nothing. Trials do not nest.
func BeginTrial() {
	trial.open, trial.touched, trial.trail, trial.boundary = true, false, TR, HB
	HB = ^mem.Addr(0)
}

// TrialBindings returns the variables bound since BeginTrial, oldest first.
func TrialBindings() []Word {
	return mem.Slice[Word](trial.trail, int((TR-trial.trail)/layout.CellSize))
}

// TrialTouchedAttributed reports whether the latest trial bound an attributed variable.
func TrialTouchedAttributed() bool { return trial.touched }

// EndTrial undoes the bindings made since BeginTrial.
func EndTrial() {
	UndoBindings(trial.trail)
	trial.open, HB = false, trial.boundary
}

var marks arena.Vector[Word]

// MarkVar binds the unbound variable v until UnmarkVars, without trailing it.
func MarkVar(v, value Word) {
	marks.Push(v)
	*layout.Cell(v.Addr()) = value
}

// MarkedVars returns the variables that are marked, oldest first.
func MarkedVars() []Word { return marks.Items() }

// UnmarkVars makes all but the first keep marked variables unbound again.
func UnmarkVars(keep int) {
	for _, v := range marks.Items()[keep:] {
		*layout.Cell(v.Addr()) = v
	}
	marks.Truncate(keep)
}
