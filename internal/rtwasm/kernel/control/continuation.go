package control

import (
	"github.com/plwasm/plwasm/internal/rtwasm/kernel/collector"
	"github.com/plwasm/plwasm/internal/rtwasm/kernel/process"
	"github.com/plwasm/plwasm/internal/rtwasm/kernel/store"
	"github.com/plwasm/plwasm/internal/rtwasm/kernel/tables"
	"github.com/plwasm/plwasm/internal/rtwasm/kernel/vm"
	"github.com/plwasm/plwasm/internal/rtwasm/layout"
	"github.com/plwasm/plwasm/internal/wasmgen/mem"
)

// reset/3 leaves a frame with these slots, whose Cut is the barrier at which it began. shift/1
// makes a list of the frames above that one, innermost first. An element is a frame's term (see
// resumption), or call(Goal) for a catch/3 or a reset/3 that is around the elements before it.
const (
	slotBall = iota
	slotContinuation
	slotTables // how many were incomplete
	resetSlots
)

// While an element of a list runs, a frame holds those after it.
const slotLater = 0

var resetMap, laterMap layout.FrameMap

func init() {
	resetMap.Live, resetMap.Ticks = 1<<resetSlots-1, 1
	laterMap.Live, laterMap.Ticks = 1<<slotLater, 1
	process.DefineControl("reset", 3, reset)
	process.DefineControl("call_continuation", 1, callContinuation)
	vm.Define1("shift", shift)
	vm.Define1("shift_for_copy", shift)
}

// reset is reset(:Goal, ?Ball, -Continuation): calls Goal. If that calls shift/1 with a term that
// unifies with Ball, reset/3 succeeds at once, and Continuation is a goal that does the rest of
// Goal. If Goal succeeds, Continuation is 0.
//
//wasm:tail
func reset() Status {
	frame := process.NewFrame(resetSlots)
	slots := process.SlotsOf(frame)
	*slots.At(slotTables), *slots.At(slotContinuation), *slots.At(slotBall) = vm.Int(int64(tables.Incomplete())), *vm.Arg(2), *vm.Arg(1)
	process.EnterFrame(frame, process.Barrier())
	process.Cont = process.ContinueAt(exitReset, mem.AddrOf(&resetMap))
	if goal := vm.Arg(0).Deref(); vm.Is(goal, "call_continuation", 1) { // as in the loop of every handler
		*vm.Arg(0) = *goal.ArgCell(0)
		return callContinuation()
	}
	return callDirectly(vm.Context(), *vm.Arg(0))
}

//wasm:tail
func exitReset(h mem.Addr) Status {
	vm.H, *vm.Arg(0), *vm.Arg(1), vm.Callee = h, *process.SlotsOf(process.Env).At(slotContinuation), vm.Int(0), UnifyPred
	process.LeaveFrame()
	return Dispatch()
}

// shift is shift(+Ball): returns to the innermost reset/3 whose Ball unifies. Its other name is shift_for_copy.
func shift(ball Word) bool {
	delimiter := findReset(ball)
	slots := process.SlotsOf(delimiter)
	frames := captureUpTo(delimiter)
	rest := layout.Pointer(vm.Functor("call_continuation", 1), vm.AllocateInline(1))
	*rest.ArgCell(0) = frames
	if !unifyResult(*slots.At(slotBall), ball) || !unifyResult(*slots.At(slotContinuation), rest) {
		return false
	}
	process.Env = delimiter
	process.LeaveFrame()
	return true
}

// unifyResult is vm.Unify for a first term that is mostly a new variable.
//
//wasm:inline
func unifyResult(result, value Word) bool {
	if result = result.Deref(); result.IsVar() && result.Addr() >= vm.HB && !value.IsVar() {
		*result.ArgCell(0) = value
		return true
	}
	return vm.Unify(result, value)
}

//wasm:inline
func findReset(ball Word) layout.Ptr[layout.Frame] {
	obstacle := vm.Atom("no reset/3 matches")
	for next, frame := process.Cont, process.Env; mem.Addr(frame) != process.Own.EnvBase; next, frame = frame.At().Cont, frame.At().Prev {
		if vm.Charge(1); isMasked(next) {
			obstacle = vm.Atom("a continuation cannot leave a setup or a cleanup")
			break
		}
		slots := process.SlotsOf(frame)
		if next.Site() != mem.AddrOf(&resetMap) || !Unifiable(slots.At(slotBall).Deref(), ball) {
			continue
		}
		if bags := &process.Own.Bags; bags.Len() != 0 && bags.Last().Barrier > frame.At().Cut || slots.At(slotTables).Int() < int64(tables.Incomplete()) {
			obstacle = vm.Atom("a continuation cannot leave findall/3 or a tabled call")
			break
		}
		return frame
	}
	culprit := vm.Indicator(Word(vm.Callee.At().Name), 1)
	vm.Throw(vm.Term2("error", vm.Term2("existence_error", vm.Atom("reset"), ball), vm.Term2("context", culprit, obstacle)))
	return 0
}

// Unifiable reports whether two dereferenced terms would unify, leaving their constraints aside.
//
//wasm:inline
func Unifiable(a, b Word) bool {
	return a.IsVar() || b.IsVar() || a.Key() == b.Key() && unifiesOnTrial(a, b)
}

//wasm:noinline
func unifiesOnTrial(a, b Word) bool {
	vm.BeginTrial()
	unifies := vm.Unify(a, b)
	vm.EndTrial()
	return unifies
}

func captureUpTo(delimiter layout.Ptr[layout.Frame]) Word {
	// The list hangs from a cell of the heap, and each new pair is put in the cell that ends it.
	head := layout.Cell(vm.AllocateInline(1))
	end := head
	for next, frame := process.Cont, process.Env; frame != delimiter; next, frame = frame.At().Cont, frame.At().Prev {
		vm.Charge(1)
		slots := process.SlotsOf(frame)
		switch site := next.Site(); {
		case site == mem.AddrOf(&laterMap) && frame.At().Prev == delimiter:
			*end = *slots.At(slotLater) // so that a loop of shifts copies no frame twice
			return *head
		case site == mem.AddrOf(&resetMap):
			end = enclose(head, end, vm.Atom("system"), vm.Atom("reset"), *slots.At(slotBall), *slots.At(slotContinuation))
		case next.Code() == mem.FuncIndex(exitCatch):
			saved, name := process.ChoiceAt(frame.At().Cut).At().Saved(), vm.Atom("catch")
			if saved[savedCatchesAborts] == vm.Atom("true") {
				name = vm.Atom("$catch_all")
			}
			end = enclose(head, end, saved[savedModule], name, saved[savedCatcher], saved[savedRecovery])
		case site != 0: // a cleanup goal has none, and stays with its choice point
			if site == mem.AddrOf(&wakingMap) {
				vm.SetPriority(int(wakingIn(frame).Priority.Int()))
			}
			end = addElement(end, resumptionOf(next).capture(slots))
		}
	}
	*end = vm.Nil()
	return *head
}

//wasm:inline
func addElement(end *Word, element Word) *Word {
	pair := layout.Pointer(vm.Functor(".", 2), vm.AllocateInline(2))
	*end, *pair.ArgCell(0) = pair, element
	return pair.ArgCell(1)
}

// enclose replaces the elements by one that calls them as the first argument of Module:Name/3.
func enclose(head, end *Word, module, name, second, third Word) *Word {
	*end = vm.Nil()
	inner := vm.Term2(":", vm.Atom("system"), vm.Term1("call_continuation", *head))
	goal := vm.NewCompound(name, 3)
	*goal.ArgCell(0), *goal.ArgCell(1), *goal.ArgCell(2) = inner, second, third
	return addElement(head, vm.Term1("call", vm.Term2(":", module, goal)))
}

// callContinuation is call_continuation(+Frames): runs what shift/1 has captured. A cut in a
// frame removes only the choice points that are made after the frame goes on.
//
//wasm:tail
func callContinuation() Status {
	list := vm.Arg(0).Deref()
	if list == vm.Nil() {
		return process.Proceed()
	} else if !vm.IsCons(list) {
		return refuseContinuation(list)
	}
	element := list.ArgCell(0).Deref()
	r := resumptionNamed(element)
	if r == nil && !vm.Is(element, "call", 1) {
		return refuseContinuation(element)
	}
	if r != nil && r.bytes > layout.MaxTicks*layout.TickBytes {
		want := collector.Demand{Frames: uint64(r.bytes)}
		if vm.RequestPoll(); !collector.HasRoom(want) {
			if process.LiveArgs = 1; !collector.Rearrange(want) {
				*vm.Arg(0) = collector.OutOfMemory()
				return Throw()
			}
			list = vm.Arg(0).Deref()
			element = list.Arg(0)
		}
	}
	if later := list.ArgCell(1).Deref(); later != vm.Nil() {
		frame := process.NewFrame(1)
		*process.SlotsOf(frame).At(slotLater) = later
		process.EnterFrame(frame, 0)
		process.Cont = process.ContinueAt(resumeLater, mem.AddrOf(&laterMap))
	}
	if r == nil {
		return callIn(vm.Atom("system"), *element.ArgCell(0))
	}
	r.restore(element)
	return process.Proceed()
}

//wasm:tail
func resumeLater(h mem.Addr) Status {
	if vm.H, vm.Fuel = h, vm.Fuel-layout.Tick; vm.Fuel < 0 {
		return PollAtReturn(1)
	}
	*vm.Arg(0), process.Caller = *process.SlotsOf(process.Env).At(slotLater), 0
	process.LeaveFrame()
	return callContinuation()
}

//wasm:tail
//wasm:noinline
func refuseContinuation(culprit Word) Status {
	formal := vm.Atom("instantiation_error")
	if !culprit.IsVar() {
		formal = process.PushTerm2("type_error", vm.Atom("continuation"), culprit)
	}
	indicator := process.PushTerm2("/", vm.Atom("call_continuation"), vm.Int(1))
	*vm.Arg(0) = process.PushTerm2("error", formal, process.PushTerm2("context", indicator, store.PushVar()))
	return Throw()
}
