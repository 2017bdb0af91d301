package vm

import (
	"github.com/plwasm/plwasm/internal/rtwasm/layout"
	"github.com/plwasm/plwasm/internal/wasmgen/mem"
)

// Suspension is a goal that waits: a term '$suspension'(Bits, Goal, Module).
// The bits hold its priority, whether it is a demon, and its state.
type Suspension Word

// State is how far a suspension has got.
type State int

// The states.
const (
	Sleeping State = iota
	Woken          // it is scheduled, and has yet to run
	Executed       // or killed
)

const (
	stateMask     = 3
	demonBit      = 4
	priorityShift = 3
	priorityMask  = 15 << priorityShift
	soleBit       = 1 << 7 // it is in one list only, so nothing will ask its state once that has woken
)

// Priorities. A goal interrupts only one with a higher number.
const (
	// Prompt goals, such as those of freeze/2, run as part of the goal that woke them.
	Prompt = 0

	MostUrgent      = 1
	DefaultPriority = 2 // a goal at least this urgent holds prompt ones back
	LeastUrgent     = 12
)

// IsSuspension reports whether the dereferenced term w is a suspension.
func IsSuspension(w Word) bool { return Is(w, "$suspension", 3) && w.ArgCell(0).IsInt() }

//wasm:inline
func newSuspension(module, goal Word, bits int) Suspension {
	s := layout.Pointer(Functor("$suspension", 3), AllocateInline(3))
	*s.ArgCell(2), *s.ArgCell(1), *s.ArgCell(0) = module, goal, Int(int64(bits))
	return Suspension(s)
}

// NewSuspension returns a sleeping suspension that is in no list.
//
//wasm:inline
func NewSuspension(module, goal Word, priority int) Suspension {
	return listed(newSuspension(module, goal, priority<<priorityShift))
}

// NewDemon is NewSuspension for a goal that sleeps again whenever it runs, until it is killed.
func NewDemon(module, goal Word, priority int) Suspension {
	return listed(newSuspension(module, goal, priority<<priorityShift|demonBit))
}

func (s Suspension) bits() int { return int(Word(s).ArgCell(0).Int()) }

func (s Suspension) isPrompt() bool { return s.bits()&(priorityMask|demonBit) == 0 }

// State returns the state of s.
func (s Suspension) State() State { return State(s.bits() & stateMask) }

// Priority returns the priority of s.
func (s Suspension) Priority() int { return min(s.bits()&priorityMask>>priorityShift, LeastUrgent) }

// Goal returns the goal of s.
func (s Suspension) Goal() Word { return Word(s).ArgCell(1).Deref() }

// Module returns the module in which the goal of s runs.
func (s Suspension) Module() Word { return Word(s).ArgCell(2).Deref() }

// setState needs room on the trail.
func (s Suspension) setState(state State) {
	assignReserved(Word(s).ArgCell(0), Int(int64(s.bits()&^stateMask|int(state))))
}

// SetPriority gives s the priority at which it will next be scheduled.
func (s Suspension) SetPriority(priority int) {
	Assign(Word(s).ArgCell(0), Int(int64(s.bits()&(stateMask|demonBit)|priority<<priorityShift)))
}

// Kill makes sure that s does not run.
func (s Suspension) Kill() {
	if s.State() != Executed {
		ReserveTrail()
		s.setState(Executed)
	}
}

// Begin notes that s is about to run, and reports whether it should. The trail must have room.
func (s Suspension) Begin() bool {
	switch {
	case s.State() != Woken:
		return false
	case s.bits()&demonBit != 0:
		s.setState(Sleeping)
	default:
		s.setState(Executed)
	}
	return true
}

// Schedule makes s woken, if it is sleeping. It runs at the next Wake.
//
//wasm:opens waking
func (s Suspension) Schedule() {
	if s.State() != Sleeping {
		return
	}
	switch priority := s.Priority(); {
	case !s.isPrompt():
		enqueue(s, max(priority, MostUrgent))
	case Priority() <= DefaultPriority:
		enqueue(s, DefaultPriority)
	default:
		reserveJobs(1)
		ReserveTrail()
		pushJob(Word(s), Nil())
	}
	s.setState(Woken)
}

// isLive reports whether w is a suspension that may still run.
//
//wasm:inline
func isLive(w Word) bool { return IsSuspension(w) && Suspension(w).State() != Executed }

// Enlist puts s at the front of the suspension list in a cell. It drops the
// executed ones there, so that a goal which sleeps again and again takes no space.
func Enlist(cell *Word, s Suspension) {
	list := cell.Deref()
	for IsCons(list) && !isLive(list.ArgCell(0).Deref()) {
		CheckPoint()
		list = list.ArgCell(1).Deref()
	}
	if !IsCons(list) {
		list = Nil()
	} else if list.ArgCell(0).Deref() == Word(s) {
		return
	}
	first := layout.Pointer(Functor(".", 2), AllocateInline(2))
	*first.ArgCell(1), *first.ArgCell(0) = list, Word(s)
	Assign(cell, first)
}

// pushLive pushes the live suspensions of a list on Work, and reports whether there are no others.
func pushLive(list Word) bool {
	all := true
	for list = list.Deref(); IsCons(list); list = list.ArgCell(1).Deref() {
		CheckPoint()
		if s := list.ArgCell(0).Deref(); isLive(s) {
			Work.Push(s)
		} else {
			all = false
		}
	}
	return all
}

// popList pops Work down to base, into a list that ends in tail.
func popList(base int, tail Word) Word {
	list := ListOf(Work.Items()[base:], tail)
	Work.Truncate(base)
	return list
}

// ScheduleAll schedules the suspensions of a list, oldest first.
func ScheduleAll(list Word) {
	base := Work.Len()
	pushLive(list)
	scheduleWork(base)
}

// ScheduleList is ScheduleAll for the list in a cell, from which it drops the executed.
func ScheduleList(cell *Word) {
	base := Work.Len()
	if !pushLive(*cell) {
		Assign(cell, ListOf(Work.Items()[base:], Nil()))
	}
	scheduleWork(base)
}

func scheduleWork(base int) {
	for Work.Len() > base {
		Suspension(Work.Pop()).Schedule()
	}
}

// MergeLists adds the live suspensions of a list to the list in a cell.
func MergeLists(from Word, into *Word) {
	base, tail := Work.Len(), into.Deref()
	if pushLive(from); Work.Len() == base {
		return
	}
	if !IsCons(tail) {
		tail = Nil()
	}
	Assign(into, popList(base, tail))
}

// Condition is an event in the life of a variable. It is also the place of the
// list that waits for it in the attribute suspend(Inst, Constrained, Bound).
type Condition int

// The conditions.
const (
	Inst        Condition = iota // it gets a value
	Constrained                  // that, Bound or NotifyConstrained
	Bound                        // it gets a value, or is unified with another that goals wait on
	conditions
)

func isLists(w Word) bool { return w.Key() == layout.FunctorKey(Atom("suspend"), int(conditions)) }

// SuspendOn makes s wait for something to happen to the unbound variable v.
func SuspendOn(v Word, when Condition, s Suspension) {
	if lists := Attribute(v, Atom("suspend")); isLists(lists) {
		noteResidue(v)
		Enlist(lists.ArgCell(int(when)), s)
		return
	}
	const listAt = int(conditions)
	lists := layout.Pointer(Functor("suspend", listAt), AllocateInline(uint64(listAt)+2))
	*lists.ArgCell(listAt + 1), *lists.ArgCell(listAt) = Nil(), Word(s)
	*lists.ArgCell(int(Inst)), *lists.ArgCell(int(Constrained)), *lists.ArgCell(int(Bound)) = Nil(), Nil(), Nil()
	*lists.ArgCell(int(when)) = layout.Pointer(Functor(".", 2), mem.AddrOf(lists.ArgCell(listAt)))
	PutAttribute(v, Atom("suspend"), lists)
}

// Freeze makes a prompt goal wait for the unbound variable v to get a value.
//
//wasm:inline
func Freeze(v, module, goal Word) {
	if ListSuspensions || Watched() {
		SuspendOn(v, Inst, NewSuspension(module, goal, Prompt))
	} else {
		SuspendOn(v, Inst, newSuspension(module, goal, soleBit))
	}
}

// NotifyConstrained schedules what waits for the dereferenced term v to be constrained.
func NotifyConstrained(v Word) {
	if lists := Attribute(v, Atom("suspend")); isLists(lists) {
		ScheduleList(lists.ArgCell(int(Constrained)))
	}
}
