package vm

import (
	"github.com/plwasm/plwasm/internal/rtwasm/kernel/arena"
	"github.com/plwasm/plwasm/internal/wasmgen/mem"
)

// Cause is why a built-in unwound.
type Cause uint8

// The causes. The arena knows none of them, so its own is the default.
const (
	ArenaShort Cause = iota
	HeapShort
	TrailShort
	AttributedShort
	Thrown
	Interrupted
	Replaced
)

// Unwound describes the latest unwinding.
var Unwound struct {
	Cause Cause
	Ball  Word   // Thrown; for Replaced, the goal
	Bytes uint64 // HeapShort and AttributedShort: the size of the request
}

func unwind(cause Cause) {
	Unwound.Cause = cause
	mem.Unwind()
}

// Throw raises ball as a Prolog exception. It does not return.
func Throw(ball Word) {
	Unwound.Ball = ball
	unwind(Thrown)
}

// CallInstead ends the running built-in, and calls a goal of the module system
// in its place. It does not return.
func CallInstead(goal Word) {
	Unwound.Ball = goal
	unwind(Replaced)
}

// CallWithout calls the running built-in again, without an option that is in its last
// argument and means nothing here. If that has a meaning in other Prologs, the program
// is warned first. It does not return.
func CallWithout(kind mem.Symbol, option Word) {
	callee := Callee.At()
	goal := NewCompound(Word(callee.Name), int(callee.Arity))
	for i := range int(callee.Arity) {
		*goal.ArgCell(i) = *Arg(i)
	}
	CallInstead(Term3("$call_without", Atom(kind), option, Term2(":", Context(), goal)))
}

// RewindInput gives back what an abandoned built-in had read. The stream package sets it.
var RewindInput func()

// Tidy removes what an abandoned built-in left half done.
func Tidy() {
	UnmarkVars(0)
	if trial.open {
		EndTrial()
	}
	if RewindInput != nil {
		RewindInput()
	}
	arena.EmptyScratch()
}
