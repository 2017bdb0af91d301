package vm

import (
	"github.com/plwasm/plwasm/internal/rtwasm/kernel/arena"
	"github.com/plwasm/plwasm/internal/rtwasm/layout"
)

// Job is work that follows the running built-in, or the matching of a clause's head.
type Job struct {
	What  Word // the attributes of a variable that was bound, a suspension, or []
	Value Word // what the variable was bound to
}

var (
	// Pending is the number of jobs. After them, the urgent goals in the queue run.
	//wasm:register
	Pending int

	// jobs has them at its front. Its length is the room for them.
	jobs arena.Vector[Job]
)

// PendingJobs returns the jobs, oldest first. They are roots for the collector.
func PendingJobs() []Job { return jobs.Items()[:Pending] }

func reserveJobs(n int) {
	if Pending+n > jobs.Len() {
		jobs.Extend(max(jobs.Len(), 128))
	}
}

//wasm:inline
func pushJob(what, value Word) {
	job := jobs.At(Pending)
	job.Value, job.What = value, what
	Pending++
}

// Wake makes the urgent goals in the queue run once the running built-in has succeeded.
//
//wasm:opens waking
func Wake() {
	if Pending == 0 {
		reserveJobs(1)
		pushJob(Nil(), Nil())
	}
}

// Then calls a goal once the running built-in has succeeded. Nothing may unwind
// afterwards, or the goal would run twice.
//
//wasm:opens waking
func Then(module, goal Word) {
	reserveJobs(1)
	pushJob(Word(newSuspension(module, goal, Prompt)), Nil())
}

// ThenAlso is Then for a caller that has met an attributed variable, or a pending job.
//
//wasm:unit waking
func ThenAlso(module, goal Word) { Then(module, goal) }

// MayWake lets the quick routines give values to attributed variables. Whoever
// sets it must clear it, and see to Pending.
//
//wasm:register
var MayWake bool

// anyVerified says that some variable has had attributes of library(atts).
var anyVerified bool

// CanWake reports whether BindPlain would now give a value to an attributed variable.
//
//wasm:inline
func CanWake() bool { return MayWake && !anyVerified && Pending != jobs.Len() }

// bindIfMayWake is the quick routines' way to bind an attributed variable.
//
//wasm:inline
func bindIfMayWake(v, value Word) bool {
	if !CanWake() || value.IsVar() {
		return false
	}
	pushJob(*Attributes(v), value)
	return true
}

// bindAttributed unifies two different terms, of which one is an attributed
// variable and neither is a plain one. Of two it binds the newer.
//
//wasm:unit waking
func bindAttributed(v, value Word) {
	if !v.IsVar() || value.IsVar() && value < v {
		v, value = value, v
	}
	switch {
	case trial.open:
		trial.touched = true
		BindQuietly(v, value)
	case anyVerified && Attribute(v, Atom("$atts")) != 0:
		// library(atts) looks at a variable before it is bound, and then calls BindAndWake.
		Then(Atom("atts"), Term2("verify_and_bind", v, value))
	default:
		BindAndWake(v, value)
	}
}

// BindAndWake binds an attributed variable to a value or to another, and leaves
// its handlers and its goals to run after the built-in.
func BindAndWake(v, value Word) {
	reserveJobs(1)
	ReserveTrail()
	pushJob(*Attributes(v), value)
	BindQuietly(v, value)
}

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
