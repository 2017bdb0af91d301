// Package engine runs Prolog: it dispatches calls, emulates clauses,
// backtracks, throws, polls and collects.
//
// Control passes between Prolog code only by tail calls, so the Wasm stack
// holds no Prolog state, and any poll may return to the host. Inside the
// kernel the arguments lie at layout.ArgsAddr and the heap top in vm.H. Native
// code has both in parameters, and enters through the functions exported here.
package engine

import (
	"github.com/plwasm/plwasm/internal/rtwasm/kernel/arena"
	"github.com/plwasm/plwasm/internal/rtwasm/kernel/store"
	"github.com/plwasm/plwasm/internal/rtwasm/kernel/vm"
	"github.com/plwasm/plwasm/internal/rtwasm/layout"
	"github.com/plwasm/plwasm/internal/wasmgen/mem"
)

// Word is a Prolog term.
type Word = layout.Word

const cellSize = layout.CellSize

// Status says why the machine returned.
type Status uint32

// The statuses.
const (
	Paused  Status = iota // the countdown ended
	Yielded               // the program called '$yield'/0
	Ended                 // '$main'/0 succeeded, failed or threw
)

// The types of Prolog code.
type (
	entryCode   = func(h mem.Addr, a1, a2, a3, a4 Word) Status // a native predicate
	resumeCode  = func(h mem.Addr) Status                      // a continuation
	controlCode = func() Status                                // an alternative, or a predicate of the kernel
)

// The registers of control.
var (
	// env is the frame that cont will run in.
	//wasm:register E
	env layout.Ptr[layout.Frame]

	//wasm:register CP
	cont layout.Continuation

	// choice is the newest choice point.
	//wasm:register B
	choice layout.Ptr[layout.Choice]

	// controlBase is the bottom of the control stack, from which barriers count.
	//wasm:register ControlBase
	controlBase mem.Addr

	// heapFloor is the least that vm.HB may be: bindings of old and frozen cells are always trailed.
	//wasm:register HeapFloor
	heapFloor mem.Addr

	// guard is the barrier of the newest choice point with a cleanup goal, or 0.
	//wasm:register Guard
	guard uint32

	// caller is the instruction that made the latest call through the kernel.
	//wasm:register Caller
	caller layout.Ptr[layout.Instr]
)

// parked holds the registers while the host runs, so that a copy of memory is
// a copy of the machine.
var parked struct {
	next                   controlCode
	h, hb, tr, controlBase mem.Addr
	fuel                   int64
	cont                   layout.Continuation
	env                    layout.Ptr[layout.Frame]
	choice                 layout.Ptr[layout.Choice]
	callee                 layout.Ptr[layout.Pred]
	guard                  uint32
	pending                int
	profiling              bool
}

func park() {
	p := &parked
	p.h, p.hb, p.tr, p.controlBase, p.fuel = vm.H, vm.HB, vm.TR, controlBase, vm.Fuel
	p.cont, p.env, p.choice, p.callee, p.guard = cont, env, choice, vm.Callee, guard
	p.pending, p.profiling = vm.Pending, profiling
}

func unpark() {
	p := &parked
	vm.H, vm.HB, vm.TR, controlBase, vm.Fuel = p.h, p.hb, p.tr, p.controlBase, p.fuel
	cont, env, choice, vm.Callee, guard = p.cont, p.env, p.choice, p.callee, p.guard
	vm.Pending, profiling = p.pending, p.profiling
	heapFloor = max(old.heap, frozenTop)
	vm.AttributedEnd, caller = vm.Heap.Base, 0
}

// leave returns to the host, and says how to go on.
func leave(status Status, next controlCode) Status {
	parked.next = next
	return status
}

// Resume runs the machine until it has to return.
func Resume() Status {
	unpark()
	status := parked.next()
	park()
	return status
}

// Start makes fresh stacks and schedules '$main'/0. It reports whether the
// memory limit has room for them.
func Start() bool {
	arena.Withheld = 0 // the limit may be another
	if root := vm.Root(); root.LinkEnd > root.LinkStart {
		if linked = arena.Append(uint32(root.LinkEnd-root.LinkStart+15) &^ 7); linked == 0 {
			return false
		}
		root.LinkStart, root.LinkEnd = 0, 0
	}
	if !makeStacks(uint32(savedGlobals.Len()) * cellSize) {
		return false
	}
	vm.Fuel, guard, caller, profiling = 0, 0, 0, false
	cont = continueAt(end, 0)
	*choice.At() = layout.Choice{
		Retry: mem.FuncIndex(ended), Size: layout.ChoiceSize,
		Heap: vm.H, Trail: vm.TR, Env: env, EnvTop: mem.Addr(env), Cont: cont,
	}
	pushWatch()
	restoreGlobals()
	startClock()
	startTimer()
	vm.Callee, parked.next = mainPred, dispatch
	park()
	return true
}

func end(mem.Addr) Status { return ended() }

func ended() Status { return leave(Ended, ended) }

// atStop fits the database for a module at the next Stop, when nothing runs.
var atStop func()

// Stop drops the stacks, so that memory up to arena.Top is a snapshot. The
// database and the global variables stay. It reports whether they had room.
func Stop() bool {
	unpark()
	env, cont, guard, liveArgs = layout.Ptr[layout.Frame](envBase), continueAt(end, 0), 0, 0
	choice = layout.Ptr[layout.Choice](controlBase - layout.ChoiceSize)
	dropBags(0)
	deleteGlobal(undoName())
	arena.Withheld = 0
	results.Release()
	selected = nil
	vm.HoldCheckPoints(true)
	saved := mem.Try(saveGlobals) || retry(saveGlobals, 0)
	if vm.HoldCheckPoints(false); !saved {
		return false
	}
	sweepClauses()
	forModule := atStop != nil
	if forModule {
		atStop()
		atStop = nil
		publishCalls()
	}
	atomsDue = true
	collect(true)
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
	stopTimer()
	resetPoll()
	resetStatistics()
	vm.Root().LinkStart, vm.Root().LinkEnd = arena.Top(), arena.Top()
	parked.next = ended
	return true
}

// Bootstrap stores a clause in the module system, or a directive as a fact of
// '$boot_directive'/1.
func Bootstrap(t Word) {
	if t = t.Deref(); vm.Is(t, ":-", 1) {
		t = vm.Term1("$boot_directive", t.Arg(0))
	}
	addClause(vm.Atom("system"), t, loading, false)
}

// The predicates that the kernel calls.
var mainPred, unifyPred, undefinedPred, bodyPred, cutPred layout.Ptr[layout.Pred]

func systemPred(name mem.Symbol, arity int) layout.Ptr[layout.Pred] {
	pred := vm.SystemPred(name, arity)
	pred.Kept = true
	return layout.PtrTo(pred)
}

func init() {
	mainPred, unifyPred = systemPred("$main", 0), systemPred("=", 2)
	undefinedPred, bodyPred, cutPred = systemPred("$undefined", 1), systemPred("$run_body", 3), systemPred("$cut", 1)
	defineControl("$yield", 0, yield)
	vm.Define2("=", unify)
	vm.Define0("true", succeed)
	vm.Define0("otherwise", succeed)
	vm.Define0("fail", fail)
	vm.Define0("false", fail)
	vm.Define3("strip_module", stripModule)
}

func defineControl(name mem.Symbol, arity int, code controlCode) {
	pred := vm.SystemPred(name, arity)
	pred.Code, pred.Target, pred.Flags = mem.FuncIndex(code), layout.PtrTo(pred), layout.PredDefined|layout.PredControl
}

func yield() Status { return leave(Yielded, proceed) }

// unify is =(?X, ?Y): X and Y are made the same term, with no occurs check.
func unify(a, b Word) bool { return vm.Unify(a, b) }

// succeed is true: always succeeds. Its other name is otherwise.
func succeed() bool { return true }

// fail is fail: never succeeds. Its other name is false.
func fail() bool { return false }

// stripModule is strip_module(+Term, -Module, -Plain): Term is Plain, qualified by Module or called from it.
func stripModule(t, module, plain Word) bool {
	inner, rest := vm.StripModule(vm.Context(), t)
	return vm.Unify(module, inner) && vm.Unify(plain, rest)
}

// pushTerm returns a compound term, in room that is already paid for, whose
// arguments the caller must set.
func pushTerm(name Word, arity int) Word {
	if arity >= layout.WideArity {
		*layout.Cell(vm.H) = layout.Int(int64(arity))
		vm.H += cellSize
	}
	t := layout.Pointer(layout.FunctorKey(name, arity), vm.H)
	vm.H += mem.Addr(arity) * cellSize
	return t
}

func pushTerm1(name mem.Symbol, a Word) Word {
	t := pushTerm(vm.Atom(name), 1)
	*t.ArgCell(0) = a
	return t
}

func pushTerm2(name mem.Symbol, a, b Word) Word {
	t := pushTerm(vm.Atom(name), 2)
	*t.ArgCell(0), *t.ArgCell(1) = a, b
	return t
}

// pushGoal returns the call in the argument registers as a term.
func pushGoal() Word {
	pred := vm.Callee.At()
	if pred.Arity == 0 {
		return Word(pred.Name)
	}
	goal := pushTerm(Word(pred.Name), int(pred.Arity))
	vm.CopyCells(goal.Addr(), layout.ArgsAddr, pred.Arity)
	vm.Fuel -= int64(1+pred.Arity*cellSize/layout.TickBytes) << layout.TickShift
	return goal
}

func slotsOf(frame layout.Ptr[layout.Frame]) store.Slots {
	return store.Slots(mem.Addr(frame) + layout.FrameSize)
}
