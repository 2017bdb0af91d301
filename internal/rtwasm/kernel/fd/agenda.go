// Package fd is the kernel of library(clpfd): domains, the propagation queue,
// and the propagators that programs spend their time in.
//
// All state is terms on the heap, so backtracking and the collector need know
// nothing of it. That includes the queue. Each built-in that propagates takes a
// fresh variable and binds it to its agenda; if it unwinds and starts again, it
// finds the agenda as it left it. Propagators only ever narrow domains, so one
// that was cut short can simply run again.
package fd

import (
	"github.com/plwasm/plwasm/internal/rtwasm/kernel/vm"
	"github.com/plwasm/plwasm/internal/rtwasm/layout"
	"github.com/plwasm/plwasm/internal/wasmgen/mem"
)

// Word is a Prolog term.
type Word = vm.Word

// propagator lies over a term propagator(Stamp, Constraint, Shown). Shown is for Prolog.
type propagator struct {
	stamp      Word // the epoch while it is queued, or the atom dead once it is entailed
	constraint Word
}

func propagatorAt(term Word) *propagator { return mem.At[propagator](term.Addr()) }

func (p *propagator) isDead() bool { return p.stamp.IsAtom() }

// The queues. A costly propagator runs only when no cheap one waits.
const (
	cheap = iota
	costly
	queues
)

// agendaRecord lies over a term '$agenda'/3.
type agendaRecord struct {
	number Word
	queue  [queues]Word // lists of propagators
}

// The state of the running built-in.
var (
	agenda *agendaRecord
	ends   [queues]*Word // the cells in which the queues end
	failed bool          // some domain became empty

	// epoch differs in each built-in. So stamps need no trailing, and no clearing after a failure.
	epoch = zero
)

// The engine has a turn to poll and collect after so many propagators, or so much work.
const (
	slice     = 1 << 12
	sliceWork = 1 << 17
)

// begin takes up the agenda in handle, or binds handle to a new one.
//
//wasm:noinline
func begin(handle Word) {
	epoch, failed = vm.Int(epoch.Int()+1), false
	if handle.IsVar() {
		vm.Unify(handle, vm.Term3("$agenda", epoch, vm.Nil(), vm.Nil()))
	}
	agenda = mem.At[agendaRecord](handle.Deref().Addr())
	for q := range queues {
		for ends[q] = &agenda.queue[q]; vm.IsCons(*ends[q]); ends[q] = ends[q].ArgCell(1) {
			vm.Charge(1)
			if p := propagatorAt(*ends[q].ArgCell(0)); !p.isDead() {
				p.stamp = epoch
			}
		}
	}
}

// notify queues the watchers of an event, and of those that it implies.
//
//wasm:noinline
func (v *variable) notify(e event) {
	var seen uint32
	for ; e < events; e++ {
		for list := v.watchers[e]; vm.IsCons(list); list = *list.ArgCell(1) {
			seen++
			if p := propagatorAt(*list.ArgCell(0)); p.stamp != epoch && !p.isDead() {
				schedule(*list.ArgCell(0))
			}
		}
	}
	vm.Charge(seen / 4)
}

// assign is vm.Assign without the call, for the cells of the queue, which are nearly always young.
//
//wasm:inline
func assign(cell *Word, value Word) {
	if mem.AddrOf(cell) < vm.HB {
		vm.Assign(cell, value)
	}
	*cell = value
}

//wasm:inline
func schedule(term Word) {
	p, q := propagatorAt(term), cheap
	if isCostly(p.constraint.Deref()) {
		q = costly
	}
	link := layout.Pointer(vm.Functor(".", 2), vm.Allocate(2))
	*link.ArgCell(1), *link.ArgCell(0) = vm.Nil(), term
	assign(ends[q], link)
	ends[q], p.stamp = link.ArgCell(1), epoch
}

// settle runs propagators until none waits, and reports whether every domain still has a value.
//
//wasm:noinline
func settle(handle Word) bool {
	for n, end := 0, vm.Ticks()+sliceWork; n < slice && vm.Ticks() < end; n++ {
		q := cheap
		if !vm.IsCons(agenda.queue[q]) {
			q = costly
		}
		link := agenda.queue[q]
		if failed || !vm.IsCons(link) {
			return !failed
		}
		vm.CheckPoint()
		if p := propagatorAt(*link.ArgCell(0)); !p.isDead() {
			p.stamp = zero
			if propagate(p.constraint.Deref()) {
				vm.Assign(&p.stamp, vm.Atom("dead"))
			}
		}
		// Only now does it leave the queue, in case it unwinds.
		assign(&agenda.queue[q], *link.ArgCell(1))
		if ends[q] == link.ArgCell(1) {
			ends[q] = &agenda.queue[q]
		}
	}
	vm.RequestPoll()
	vm.Then(vm.Atom("clpfd"), vm.Term1("resume", handle))
	return !failed
}

//wasm:inline
func isCostly(c Word) bool {
	return vm.Is(c, "matching", 1) || vm.Is(c, "cumulative", 2) || vm.Is(c, "table", 2) || vm.Is(c, "goal", 3)
}

// propagate narrows domains by a constraint, and reports whether it is entailed.
// A propagator that changes one of its own variables is queued again, so it need
// not reach a fixpoint. It may carry on after a failure, which changes nothing.
func propagate(c Word) bool {
	x, y, z := c.ArgCell(0).Deref(), Word(0), Word(0)
	if c.Key().ShortArity() > 1 {
		y = c.ArgCell(1).Deref()
	}
	if c.Key().ShortArity() > 2 {
		z = c.ArgCell(2).Deref()
	}
	switch c.Name() {
	case vm.Atom("differ"):
		return differ(x, y, z)
	case vm.Atom("linear"):
		return linear(x, y, z, c.ArgCell(3).Deref())
	case vm.Atom("equality"):
		return equality(x, y, z)
	case vm.Atom("different"):
		return different(c.ArgCell(0))
	case vm.Atom("matching"):
		return matching(x)
	case vm.Atom("occurs"):
		return occurs(x, y, z)
	case vm.Atom("element"):
		return element(x, y, z)
	case vm.Atom("table"):
		return table(x, c.ArgCell(1))
	case vm.Atom("cumulative"):
		return cumulative(x, y)
	case vm.Atom("within"):
		return within(x, y, z, c.Arg(3))
	case vm.Atom("abs"):
		return absolute(x, y)
	case vm.Atom("goal"):
		return wakeGoal(x, y, c.ArgCell(2))
	}
	return function(c.Name(), x, y, z)
}

// goalPriority is that of the suspensions which run propagators written in Prolog.
const goalPriority = 4

// wakeGoal schedules goal(Goal, State, Suspension): a propagator in Prolog, which binds
// State once it is entailed. Suspension is the latest that was made for it.
func wakeGoal(goal, state Word, latest *Word) bool {
	if !state.IsVar() {
		return true
	}
	if s := latest.Deref(); !s.IsCompound() || vm.Suspension(s).State() != vm.Woken {
		suspension := vm.NewSuspension(vm.Atom("clpfd"), goal, goalPriority)
		suspension.Schedule()
		vm.Assign(latest, Word(suspension))
	}
	vm.Wake()
	return false
}
