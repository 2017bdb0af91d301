package vm

import (
	"github.com/plwasm/plwasm/internal/rtwasm/kernel/arena"
	"github.com/plwasm/plwasm/internal/rtwasm/layout"
)

// declaration is what meta_attribute/2 said about an attribute.
type declaration struct {
	name    Word
	handler *layout.Pred // or nil
}

var declarations arena.Vector[declaration]

// DeclareAttribute makes handler, which may be nil, follow every binding of an
// attributed variable, in place of the attribute's attr_unify_hook/2.
func DeclareAttribute(name Word, handler *layout.Pred) {
	if declared := declarationOf(name); declared != nil {
		declared.handler = handler
	} else {
		declarations.Push(declaration{Pin(name), handler})
	}
}

// AnyDeclared reports whether DeclareAttribute has been called.
func AnyDeclared() bool { return declarations.Len() != 0 }

func declarationOf(name Word) *declaration {
	for i := range declarations.Len() {
		if declarations.At(i).name == name {
			return declarations.At(i)
		}
	}
	return nil
}

// bindAttributed unifies two different terms, of which one is an attributed
// variable and neither is a plain one. Of two it binds the newer.
//
//wasm:noinline
func bindAttributed(v, value Word) {
	if !v.IsVar() || value.IsVar() && value < v {
		v, value = value, v
	}
	switch {
	case trial.open:
		trial.touched = true
		BindQuietly(v, value)
	case Attribute(v, Atom("$atts")) != 0:
		// library(atts) looks at a variable before it is bound, and then calls BindAndWake.
		Then(Atom("atts"), Term2("verify_and_bind", v, value))
	default:
		BindAndWake(v, value)
	}
}

// BindAndWake binds an attributed variable to a value or to another, and leaves
// its handlers and its goals to run after the built-in.
func BindAndWake(v, value Word) {
	// Scheduling may be repeated after unwinding, and adding a handler may not.
	// So the handlers go in last, with room made for them, but before the goals.
	earlier := LastPending
	NotifyConstrained(value)
	if lists := Attribute(v, Atom("suspend")); isLists(lists) {
		wakeLists(lists, value)
	}
	handlers := handlersFor(v, value)
	ReserveTrail()
	BindQuietly(v, value)
	Wake()
	if handlers.last == 0 {
		return
	}
	place := &Pending
	if earlier != 0 {
		place = earlier.ArgCell(1)
	}
	if *place == Nil() {
		LastPending = handlers.last
	}
	if list := handlers.End(*place); earlier != 0 {
		assignReserved(place, list)
	} else {
		Pending = list
	}
}

// handlersFor returns the calls that follow the binding of v, as woken suspensions.
func handlersFor(v, value Word) (calls ListBuilder) {
	for _, declared := range declarations.Items() {
		if handler := declared.handler; handler != nil {
			goal := NewSkeleton(Word(handler.Name), int(handler.Arity))
			*goal.ArgCell(0) = value
			fillIn(goal.ArgCell(1), Attribute(v, declared.name))
			if handler.Arity > 2 {
				fillIn(goal.ArgCell(2), Attribute(v, Atom("suspend")))
			}
			calls.Add(Word(newSuspension(Word(handler.Module), goal, MostUrgent<<priorityShift|int(Woken))))
		}
	}
	for link := *Attributes(v); IsAttribute(link); link = *link.ArgCell(2) {
		if name := *link.ArgCell(0); name != Atom("suspend") && name != Atom("$atts") && declarationOf(name) == nil {
			calls.Add(Word(newSuspension(name, Term2("attr_unify_hook", *link.ArgCell(1), value), int(Woken))))
		}
	}
	return calls
}

func fillIn(cell *Word, value Word) {
	if value != 0 {
		*cell = value
	}
}
