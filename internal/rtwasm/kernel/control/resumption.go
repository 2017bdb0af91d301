package control

import (
	"math/bits"
	"unsafe"

	"github.com/plwasm/plwasm/internal/rtwasm/kernel/arena"
	"github.com/plwasm/plwasm/internal/rtwasm/kernel/handle"
	"github.com/plwasm/plwasm/internal/rtwasm/kernel/process"
	"github.com/plwasm/plwasm/internal/rtwasm/kernel/store"
	"github.com/plwasm/plwasm/internal/rtwasm/kernel/vm"
	"github.com/plwasm/plwasm/internal/rtwasm/layout"
	"github.com/plwasm/plwasm/internal/wasmgen/mem"
)

// A resumption describes a place that a frame goes on from. A captured frame is a term whose name is
// the resumption's atom, and whose arguments are the live slots. So the term is as good copied or
// asserted, no program can forge a place, and the clause lasts just as long as some term may run it.
type resumption struct {
	handle.Handle
	key, next layout.Continuation // next differs once the native code is retired
	clause    *layout.Clause      // or nil, for a frame of the kernel
	size      uint32              // of the frame, in slots
	bytes     uint32              // that restoring takes of any stack
	cut       uint32              // the slot of a native frame that holds its barrier, or noSlot
	inLibrary bool
	// The numbers of the live slots follow the record, and then those of the conditions that are open.
	values, conditions uint32
}

const noSlot = ^uint32(0)

var (
	resumptionKind handle.Kind
	recent         [64]*resumption
	// What a new resumption is worked out in.
	places arena.Vector[uint32]
	isLive arena.Vector[bool]
)

func init() {
	places.Scratch()
	isLive.Scratch()
}

func asResumption(h *handle.Handle) *resumption { return mem.At[resumption](mem.AddrOf(h)) }

func traceResumption(h *handle.Handle) {
	if clause := asResumption(h).clause; clause != nil && clause.Died != layout.Alive {
		clause.Marks |= layout.ClauseRunning
	}
}

func releaseResumption(*handle.Handle) { clear(recent[:]) }

// RetireResumptions gives each resumption the continuation that retired makes of its own.
//
//wasm:unit handles
func RetireResumptions(retired func(layout.Continuation) layout.Continuation) {
	retire = retired
	handle.ForEach(func(h *handle.Handle) {
		if h.Kind == &resumptionKind {
			asResumption(h).next = retire(asResumption(h).next)
		}
	})
	retire = nil // or a stripped module would hold it
}

var retire func(layout.Continuation) layout.Continuation

func (r *resumption) places() []uint32 {
	return mem.Slice[uint32](mem.AddrOf(r)+mem.Addr(unsafe.Sizeof(resumption{})), int(r.values+r.conditions))
}

// resumptionNamed returns the resumption of a captured frame, or nil if t is none.
//
//wasm:inline
func resumptionNamed(t Word) *resumption {
	if h := handle.Find(&resumptionKind, t); h != nil && asResumption(h).values == uint32(t.Arity()) {
		return asResumption(h)
	}
	return nil
}

func resumptionOf(next layout.Continuation) *resumption {
	known := &recent[uint32(next.Site())/layout.InstrSize%uint32(len(recent))]
	if *known == nil || (*known).key != next {
		// Not in init, so that a stripped module has this code only if it shifts.
		resumptionKind = handle.Kind{Name: vm.Atom("frame"), Trace: traceResumption, Release: releaseResumption}
		atom := handle.Spell(&resumptionKind, uint64(next))
		if *known = asResumption(handle.Find(&resumptionKind, atom)); *known == nil {
			*known = newResumption(next, atom)
		}
	}
	return *known
}

func newResumption(next layout.Continuation, atom Word) *resumption {
	places.Truncate(0)
	instr, cut := process.InstrOf(next), noSlot
	var size uint32
	var m *layout.FrameMap
	if process.IsEmulated(next) {
		size = store.RuleOf(instr.Clause.At()).Slots
		listLiveVariables(instr)
	} else {
		m = mem.At[layout.FrameMap](next.Site())
		size, cut = uint32(max(bits.OnesCount64(m.Kept), bits.Len64(m.Live))), placeIn(m, layout.CutSlot)
		for live := m.Live; live != 0; live &= live - 1 {
			places.Push(uint32(bits.TrailingZeros64(live)))
		}
	}
	values := places.Len()
	if instr != nil {
		listOpenConditions(instr, m)
	}
	r := asResumption(handle.Named(&resumptionKind, unsafe.Sizeof(resumption{})+4*uintptr(places.Len()), atom))
	r.key, r.next, r.size, r.cut, r.values, r.conditions = next, next, size, cut, uint32(values), uint32(places.Len()-values)
	r.bytes = 2*layout.FrameSize + (size+1)*cellSize + r.conditions*layout.ChoiceSize
	if copy(r.places(), places.Items()); instr != nil {
		r.clause = instr.Clause.At()
		r.inLibrary = store.IsLibrary(r.clause.Pred.At().Module)
	}
	return r
}

func listLiveVariables(start *layout.Instr) {
	isLive.Truncate(0)
	clear(isLive.Extend(int(start.Seen)))
	process.ForLiveSlots(start, func(n uint32) { *isLive.At(int(n)) = true })
	for n, live := range isLive.Items() {
		if live {
			places.Push(uint32(n))
		}
	}
}

// placeIn returns where a frame keeps slot n of its clause, or noSlot. The map of an emulated frame is nil.
func placeIn(m *layout.FrameMap, n uint32) uint32 {
	switch {
	case m == nil:
		return n
	case m.Kept>>n&1 == 0:
		return noSlot
	}
	return uint32(bits.OnesCount64(m.Kept & (1<<n - 1)))
}

// listOpenConditions lists the slots of the conditions that an instruction is in, outermost first.
func listOpenConditions(at *layout.Instr, m *layout.FrameMap) {
	outside := places.Len()
	for instr := at.Clause.At().Code.At(); instr != at; instr = store.After(instr) {
		if instr.Op == layout.OpIf {
			places.Push(placeIn(m, instr.Slot))
		} else if (instr.Op == layout.OpCommit || instr.Op == layout.OpSoftCommit) && places.Len() > outside {
			places.Pop()
		}
	}
}

func (r *resumption) capture(slots store.Slots) Word {
	if r.values == 0 {
		return r.Atom
	}
	var t Word
	if r.values < layout.WideArity {
		t = layout.Pointer(layout.FunctorKey(r.Atom, int(r.values)), vm.AllocateInline(uint64(r.values)))
	} else {
		t = vm.NewCompound(r.Atom, int(r.values))
	}
	for i, n := range r.places()[:r.values] {
		*t.ArgCell(i) = *slots.At(n)
	}
	return t
}

// restore makes a captured frame the current one. Its barriers were of choice points that may be
// gone, so each becomes that of the newest. An open condition gets a choice point with no alternative.
//
//wasm:inline
func (r *resumption) restore(t Word) {
	barrier := process.Barrier()
	frame := process.NewFrame(r.size)
	slots := process.SlotsOf(frame)
	for i, n := range r.places()[:r.values] {
		if *slots.At(n) = *t.ArgCell(i); r.inLibrary && isBarrierTerm(t.ArgCell(i).Deref()) {
			*slots.At(n) = barrierTerm()
		}
	}
	if r.cut != noSlot {
		*slots.At(r.cut) = vm.Int(int64(barrier))
	}
	for _, n := range r.places()[r.values:] {
		if n != noSlot {
			*slots.At(n) = vm.Int(int64(process.Barrier()))
			process.PushChoice(process.Discard, 0)
		}
	}
	process.EnterFrame(frame, barrier)
	process.Cont = r.next
	vm.Fuel -= int64(r.bytes/layout.TickBytes+1) << layout.TickShift
}
