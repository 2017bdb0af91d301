package collector

import (
	"math/bits"

	"github.com/plwasm/plwasm/internal/rtwasm/kernel/process"
	"github.com/plwasm/plwasm/internal/rtwasm/kernel/store"
	"github.com/plwasm/plwasm/internal/rtwasm/kernel/vm"
	"github.com/plwasm/plwasm/internal/rtwasm/layout"
	"github.com/plwasm/plwasm/internal/wasmgen/mem"
)

// Marking is by the cell, so a variable inside a dead structure keeps only
// itself. A cell that is marked but not yet followed waits on a small stack or,
// when that is full, in the grey bitmap.
const markStackSize = 2048 * 4

var (
	//wasm:register
	markTop mem.Addr

	markBase          mem.Addr
	greyLow, greyHigh mem.Addr // bounds on the grey cells
)

// reach marks what w points to. It returns w with the variables left out whose
// bindings no backtracking will undo, which is MALI's shunting.
//
//wasm:inline
func reach(w Word) Word {
	for w.IsVar() && w.Addr() >= gc.from {
		next := *layout.Cell(w.Addr())
		if next == w || gc.trailed.has(w.Addr()) {
			break
		}
		w = next
	}
	first := w.Addr()
	if !w.HasAddr() || first < gc.from {
		return w
	}
	cells := max(w.Key().ShortArity(), 1)
	if w.IsBox() || cells == layout.WideArity {
		cells = reachHeader(w)
	} else if first < vm.AttributedEnd {
		cells = vm.AttributedSize / cellSize
	}
	for cell := first + mem.Addr(cells)*cellSize; cell > first; {
		cell -= cellSize
		if gc.live.add(cell) && layout.Cell(cell).HasAddr() {
			if markTop == markBase+markStackSize {
				makeGrey(cell)
				continue
			}
			*mem.At[mem.Addr](markTop) = cell
			markTop += 4
		}
	}
	return w
}

// reachHeader marks a box, or the arity of a wide term, and returns the number of arguments left to mark.
//
//wasm:noinline
func reachHeader(w Word) int {
	if !w.IsBox() {
		if gc.live.add(w.Addr() - cellSize) {
			return w.Arity()
		}
		return 0
	}
	if gc.live.add(w.Addr()) {
		for i := range w.ArgCell(0).BoxCells() {
			gc.live.add(w.Addr() + mem.Addr(i+1)*cellSize)
		}
	}
	return 0
}

//wasm:noinline
func makeGrey(cell mem.Addr) {
	gc.grey.add(cell)
	greyLow, greyHigh = min(greyLow, cell), max(greyHigh, cell)
}

// markRoot marks everything that the word in a cell leads to.
//
//wasm:inline
func markRoot(cell *Word) {
	if cell.HasAddr() && cell.Addr() >= gc.from {
		markFrom(cell)
	}
}

//wasm:noinline
func markFrom(cell *Word) {
	follow(cell)
	for greyLow <= greyHigh {
		first, last := uint32(greyLow-gc.from)/bytesPerBitmapWord, uint32(greyHigh-gc.from)/bytesPerBitmapWord
		greyLow, greyHigh = ^mem.Addr(0), 0
		for i := first; i <= last; i++ {
			for word := gc.grey.word(i); *word != 0; {
				next := gc.grey.lowest(i, *word)
				*word &= *word - 1
				follow(layout.Cell(next))
			}
		}
	}
}

//wasm:noinline
func follow(cell *Word) {
	for {
		*cell = reach(*cell)
		if markTop == markBase {
			return
		}
		markTop -= 4
		cell = layout.Cell(*mem.At[mem.Addr](markTop))
	}
}

func markAll(cells []Word) {
	for i := range cells {
		markRoot(&cells[i])
	}
}

// markFrames marks the slots that a continuation will read, and so on through
// the frames that no newer continuation has led to.
func markFrames(next layout.Continuation, frame layout.Ptr[layout.Frame]) {
	for ; mem.Addr(frame) != process.Own.EnvBase; next, frame = frame.At().Cont, frame.At().Prev {
		slots := process.SlotsOf(frame)
		if process.IsEmulated(next) {
			markEmulatedFrame(mem.At[layout.Instr](next.Site()), slots)
		} else if next.Site() != 0 {
			markSlots(mem.At[layout.FrameMap](next.Site()).Live, slots)
		}
		if !gc.frames.add(mem.Addr(frame)) {
			return
		}
	}
}

func markSlots(live uint64, slots store.Slots) {
	for ; live != 0; live &= live - 1 {
		markSlot(slots.At(uint32(bits.TrailingZeros64(live))))
	}
}

func markSlot(slot *Word) {
	if slot.HasAddr() && slot.Addr() >= gc.from || AtomsDue {
		gc.slots.add(mem.AddrOf(slot))
		markRoot(slot)
	}
}

// liveSlots remembers the latest answer of markEmulatedFrame, for a recursion.
var liveSlots struct {
	instr *layout.Instr
	mask  uint64
	of    store.Slots // the frame that is being marked
}

func markEmulatedFrame(start *layout.Instr, slots store.Slots) {
	if start == liveSlots.instr {
		markSlots(liveSlots.mask, slots)
		return
	}
	if clause := start.Clause.At(); clause.Died != layout.Alive && gc.full {
		clause.Marks |= layout.ClauseRunning
	}
	liveSlots.instr, liveSlots.mask, liveSlots.of = nil, 0, slots
	process.ForLiveSlots(start, markLiveSlot)
	if start.Seen <= 64 {
		liveSlots.instr = start
	}
}

//wasm:inline
func markLiveSlot(n uint32) {
	liveSlots.mask |= 1 << n
	markSlot(liveSlots.of.At(n))
}
