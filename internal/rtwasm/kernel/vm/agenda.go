package vm

import (
	"math/bits"

	"github.com/plwasm/plwasm/internal/rtwasm/layout"
)

// The agenda is a term that holds the state of coroutining. Its first change
// after a choice point or a collection copies it, so the others need no trail.
const (
	agendaPriority = iota // of the running goal
	agendaOccupied        // bit p: the queue of priority p is not empty
	agendaListed          // see ListSuspensions
	agendaPruneIn         // how many more may be listed before the executed are dropped
	agendaResidue         // see Residue
	agendaWatched         // see Watched
	agendaQueues          // for each priority: the last node of a ring, or []

	agendaCells = agendaQueues + LeastUrgent
)

// Agenda is a term whose argument is the agenda, or [] until one is needed. It is a root.
var Agenda Word

func agenda() Word { return *Agenda.ArgCell(0) }

// openAgenda returns the agenda, ready to be changed, and leaves room on the trail.
func openAgenda() Word {
	ReserveTrail()
	if current := agenda(); current.Addr() >= HB {
		return current
	}
	return renewAgenda()
}

//wasm:noinline
func renewAgenda() Word {
	fresh := layout.Pointer(Functor("$agenda", agendaCells), Allocate(agendaCells))
	if current := agenda(); current != Nil() {
		for i := range agendaCells {
			*fresh.ArgCell(i) = *current.ArgCell(i)
		}
	} else {
		for i := range agendaCells {
			*fresh.ArgCell(i) = Nil()
		}
		*fresh.ArgCell(agendaPriority) = Int(LeastUrgent)
		*fresh.ArgCell(agendaOccupied), *fresh.ArgCell(agendaPruneIn) = Int(0), Int(0)
	}
	assignReserved(Agenda.ArgCell(0), fresh)
	return fresh
}

// Priority returns the priority of the running goal.
//
//wasm:inline
func Priority() int {
	if agenda() == Nil() {
		return LeastUrgent
	}
	return int(agenda().ArgCell(agendaPriority).Int())
}

// SetPriority sets the priority of the running goal, until backtracking.
func SetPriority(priority int) {
	if priority != Priority() {
		*openAgenda().ArgCell(agendaPriority) = Int(int64(priority))
	}
}

// enqueue leaves room on the trail.
func enqueue(s Suspension, priority int) {
	current := openAgenda()
	node, last := Cons(Word(s), Nil()), current.ArgCell(agendaQueues+priority-1)
	if *last == Nil() {
		*node.ArgCell(1) = node
		*current.ArgCell(agendaOccupied) |= 1 << (priority + layout.TagBits)
	} else {
		*node.ArgCell(1) = *last.ArgCell(1)
		assignReserved(last.ArgCell(1), node)
	}
	*last = node
}

// AnyWoken reports whether the queue holds a goal that is more urgent than priority.
//
//wasm:inline
func AnyWoken(priority int) bool {
	return agenda() != Nil() && agenda().ArgCell(agendaOccupied).Int()&(1<<priority-1) != 0
}

// TakeWoken removes the most urgent goal from the queue and calls its Begin. It
// returns 0 if none is more urgent than the running goal.
func TakeWoken() Suspension {
	for AnyWoken(Priority()) {
		current := openAgenda()
		priority := bits.TrailingZeros32(uint32(current.ArgCell(agendaOccupied).Int()))
		last := current.ArgCell(agendaQueues + priority - 1)
		first := *last.ArgCell(1)
		if first == *last {
			*last = Nil()
			*current.ArgCell(agendaOccupied) &^= 1 << (priority + layout.TagBits)
		} else {
			assignReserved(last.ArgCell(1), *first.ArgCell(1))
		}
		if s := Suspension(*first.ArgCell(0)); s.Begin() {
			return s
		}
	}
	return 0
}

// ListSuspensions makes the agenda list every new suspension. That keeps them
// all from the collector, so only programs that may ask for the list set it.
var ListSuspensions bool

// Watched reports whether a debugger is watching. Then '$woken'/1 is called in
// place of each woken goal, and new suspensions are listed.
//
//wasm:inline
func Watched() bool { return agenda() != Nil() && *agenda().ArgCell(agendaWatched) == Atom("true") }

// SetWatched sets what Watched reports, until backtracking.
func SetWatched(on bool) { *openAgenda().ArgCell(agendaWatched) = Bool(on) }

//wasm:inline
func listed(s Suspension) Suspension {
	if ListSuspensions || Watched() {
		addListed(s)
	}
	return s
}

//wasm:noinline
func addListed(s Suspension) {
	const spacing = 32
	current := openAgenda()
	list, pruneIn := *current.ArgCell(agendaListed), current.ArgCell(agendaPruneIn).Int()
	if pruneIn == 0 {
		base := Work.Len()
		pushLive(list)
		pruneIn = int64(Work.Len()-base) + spacing
		list = popList(base, Nil())
	}
	*current.ArgCell(agendaListed) = Cons(Word(s), list)
	*current.ArgCell(agendaPruneIn) = Int(pruneIn - 1)
}

// ListedSuspensions returns the live suspensions that the agenda lists, oldest first.
func ListedSuspensions() Word {
	base, list := Work.Len(), Nil()
	if agenda() != Nil() {
		pushLive(*agenda().ArgCell(agendaListed))
	}
	for _, s := range Work.Items()[base:] {
		list = Cons(s, list)
	}
	Work.Truncate(base)
	return list
}

// Residue returns the cell that records the variables whose attributes change,
// for call_residue_vars/2. It records only while it holds a list that is not [].
func Residue() *Word { return openAgenda().ArgCell(agendaResidue) }

//wasm:inline
func noteResidue(t Word) {
	if agenda() != Nil() && *agenda().ArgCell(agendaResidue) != Nil() {
		addResidue(t)
	}
}

//wasm:noinline
func addResidue(t Word) {
	residue := Residue()
	*residue = Cons(t, *residue)
}
