package vm

import (
	"github.com/plwasm/plwasm/internal/rtwasm/layout"
)

// Waking is how far the machine has got through the jobs of one built-in. It is
// all terms, so that a frame can keep it while a woken goal runs. What remains
// is done in the order of the fields, and then the queue has its turn.
type Waking struct {
	Goals      Word // a list of suspensions
	Attributes Word // those of the current binding that have yet to be handled
	Value      Word // of the current binding
	Jobs       Word // '$job'(What, Value, Jobs) or []
	Priority   Word // of the goal that was interrupted
}

// WakingWords is the size of a Waking.
const WakingWords = 5

// Begin starts on the pending jobs, and reports whether it could do so without
// allocating. If not, TakePending must follow.
//
//wasm:inline
func (w *Waking) Begin() bool {
	job := jobs.At(0)
	w.Priority, w.Jobs, w.Value, w.Attributes, w.Goals = Int(int64(Priority())), Nil(), job.Value, job.What, Nil()
	if Pending > 1 || !isPlainBinding(job.What, job.Value) {
		return false
	}
	Pending = 0
	return true
}

// isPlainBinding reports whether a job needs nothing but its own attributes handled.
//
//wasm:inline
func isPlainBinding(what, value Word) bool {
	return IsAttribute(what) && !value.IsVar() && !AnyDeclared()
}

// TakePending moves the pending jobs to the heap.
func (w *Waking) TakePending() {
	start, list := Allocate(3*uint64(Pending)), Nil()
	for i := Pending - 1; i >= 0; i-- {
		job, next := jobs.At(i), layout.Pointer(Functor("$job", 3), start)
		*next.ArgCell(2), *next.ArgCell(1), *next.ArgCell(0) = list, job.Value, job.What
		start, list = start+3*layout.CellSize, next
	}
	w.Jobs, w.Attributes, Pending = list, Nil(), 0
}

// NextQuickly makes the steps that need no allocation, and no more trail than a
// tick pays for. It returns a prompt suspension that is to run, or a link of
// the attributes whose hook is, or 0 if it is for Advance to go on.
//
//wasm:inline
func (w *Waking) NextQuickly() Word {
	for {
		switch goals, link := w.Goals, w.Attributes; {
		case goals != Nil():
			s := Suspension(*goals.ArgCell(0))
			if !s.isPrompt() {
				return 0
			}
			if w.Goals = *goals.ArgCell(1); s.State() != Executed {
				if s.bits()&soleBit == 0 {
					assignReserved(Word(s).ArgCell(0), Int(int64(Executed)))
				}
				return Word(s)
			}
		case link == Nil():
			job := w.Jobs
			if job == Nil() || !isPlainBinding(*job.ArgCell(0), *job.ArgCell(1)) {
				return 0
			}
			w.Jobs, w.Value, w.Attributes = *job.ArgCell(2), *job.ArgCell(1), *job.ArgCell(0)
		case *link.ArgCell(0) != Atom("suspend"):
			if w.Attributes = *link.ArgCell(2); hasHook(*link.ArgCell(0)) {
				return link
			}
		default:
			if goals = onlyGoal(*link.ArgCell(1)); goals == 0 || w.Value.IsVar() || w.holdsBack() {
				return 0
			}
			w.Attributes, w.Goals = *link.ArgCell(2), goals
		}
	}
}

//wasm:inline
func hasHook(name Word) bool {
	return name != Atom("$atts") && (!AnyDeclared() || declarationOf(name) == nil)
}

func (w *Waking) holdsBack() bool { return w.Priority.Int() <= DefaultPriority }

// onlyGoal returns the list in the attribute suspend that has its one suspension, if that is prompt, or else 0.
//
//wasm:inline
func onlyGoal(lists Word) Word {
	if !isLists(lists) || *lists.ArgCell(int(Constrained)) != Nil() {
		return 0
	}
	list, other := *lists.ArgCell(int(Inst)), *lists.ArgCell(int(Bound))
	if list == Nil() {
		list, other = other, list
	}
	if other != Nil() || !IsCons(list) || *list.ArgCell(1) != Nil() {
		return 0
	}
	if s := *list.ArgCell(0); !IsSuspension(s) || !Suspension(s).isPrompt() {
		return 0
	}
	return list
}

// Done reports whether nothing is left to run.
//
//wasm:inline
func (w *Waking) Done() bool {
	return w.Goals == Nil() && w.Attributes == Nil() && w.Jobs == Nil() && !AnyWoken(int(w.Priority.Int()))
}

// AtOwnPriority reports whether the machine runs at the priority of the interrupted goal.
//
//wasm:inline
func (w *Waking) AtOwnPriority() bool {
	return agenda() == Nil() || *agenda().ArgCell(agendaPriority) == w.Priority
}

// Advance makes a step that NextQuickly has declined, and may be repeated after
// unwinding. If that gives a suspension to run, it moves to its priority and returns it.
func (w *Waking) Advance() Suspension {
	switch {
	case w.Goals != Nil():
		s := Suspension(*w.Goals.ArgCell(0))
		SetPriority(s.Priority())
		w.Goals = *w.Goals.ArgCell(1)
		return s
	case w.Attributes != Nil():
		w.Goals = w.wakeLists(w.Attributes.Arg(1), w.Value.Deref())
		w.Attributes = *w.Attributes.ArgCell(2)
	case w.Jobs != Nil():
		w.beginJob(*w.Jobs.ArgCell(0), w.Jobs.Arg(1))
		w.Jobs = *w.Jobs.ArgCell(2)
	default:
		s := TakeWoken()
		if s != 0 && s.Priority() != Prompt {
			*agenda().ArgCell(agendaPriority) = Int(int64(s.Priority()))
		}
		return s
	}
	return 0
}

func (w *Waking) beginJob(what, value Word) {
	if IsSuspension(what) {
		w.Goals = wakeList(Cons(what, Nil()), Nil(), false)
	} else if IsAttribute(what) {
		goals := Nil()
		if lists := Attribute(value, Atom("suspend")); isLists(lists) {
			goals = wakeList(*lists.ArgCell(int(Constrained)), goals, w.holdsBack())
		}
		w.Goals, w.Attributes, w.Value = declaredHandlers(what, value, goals), what, value
	}
}

// declaredHandlers puts the calls of the declared handlers before a list of goals.
func declaredHandlers(attributes, value, goals Word) Word {
	for i := declarations.Len() - 1; i >= 0; i-- {
		if declared := declarations.At(i); declared.handler != nil {
			handler := declared.handler
			goal := NewSkeleton(Word(handler.Name), int(handler.Arity))
			*goal.ArgCell(0) = value
			fillIn(goal.ArgCell(1), attributes, declared.name)
			if handler.Arity > 2 {
				fillIn(goal.ArgCell(2), attributes, Atom("suspend"))
			}
			goals = Cons(Word(newSuspension(Word(handler.Module), goal, MostUrgent<<priorityShift)), goals)
		}
	}
	return goals
}

func fillIn(cell *Word, link, name Word) {
	for ; IsAttribute(link); link = *link.ArgCell(2) {
		if *link.ArgCell(0) == name {
			*cell = *link.ArgCell(1)
		}
	}
}

// wakeLists is the unify handler of the attribute suspend. It returns the prompt goals to run.
func (w *Waking) wakeLists(lists, value Word) Word {
	goals, held := Nil(), w.holdsBack()
	if !isLists(lists) {
		return goals
	}
	goals = wakeList(*lists.ArgCell(int(Constrained)), goals, held)
	if !value.IsVar() {
		// Those that wait for Bound are mostly tests, such as dif/2, so they run first.
		return wakeList(*lists.ArgCell(int(Bound)), wakeList(*lists.ArgCell(int(Inst)), goals, held), held)
	}
	others := Attribute(value, Atom("suspend"))
	if !isLists(others) {
		PutAttribute(value, Atom("suspend"), lists)
		return goals
	}
	goals = wakeList(*others.ArgCell(int(Bound)), wakeList(*lists.ArgCell(int(Bound)), goals, held), held)
	// Inst goes last, so that unwinding cannot put a suspension with soleBit in it twice.
	for when := Bound; when >= Inst; when-- {
		MergeLists(*lists.ArgCell(int(when)), others.ArgCell(int(when)))
	}
	return goals
}

// wakeList puts the prompt suspensions of a list before goals, unless they are
// held back, and schedules the others. Both go oldest first.
func wakeList(list, goals Word, held bool) Word {
	if list = list.Deref(); !held {
		list, goals = takePrompt(list, goals)
	}
	base := Work.Len()
	for ; IsCons(list); list = list.ArgCell(1).Deref() {
		switch s := list.ArgCell(0).Deref(); {
		case !isLive(s):
			CheckPoint() // on a cyclic list, the other cases run out of memory
		case held || !Suspension(s).isPrompt():
			Work.Push(s)
		default:
			goals = Cons(s, goals)
		}
	}
	if Work.Len() != base {
		scheduleWork(base)
	}
	return goals
}

// takePrompt is wakeList for as long as the suspensions are prompt and the heap has room.
// With no call in its loop, wazero keeps the variables in registers.
//
//wasm:inline
func takePrompt(list, goals Word) (rest, more Word) {
	top := H
	for limit := Heap.Soft; IsCons(list) && top < limit; list = list.ArgCell(1).Deref() {
		s := *list.ArgCell(0)
		if !isLive(s) || !Suspension(s).isPrompt() {
			break
		}
		*layout.Cell(top + layout.CellSize), *layout.Cell(top) = goals, s
		goals, top = layout.Pointer(Functor(".", 2), top), top+2*layout.CellSize
	}
	H = top
	return list, goals
}
