package arith

import (
	"github.com/plwasm/plwasm/internal/rtwasm/kernel/vm"
	"github.com/plwasm/plwasm/internal/rtwasm/layout"
)

// stripped says that some functions have been taken out of evaluables.
var stripped bool

func init() { vm.Define1("$strip_evaluables", stripEvaluables) }

// stripEvaluables is '$strip_evaluables'(+Kept): Kept is `all`, or a list of
// terms. An atom there keeps the functions of every arity that have its name.
//
//wasm:unit building
func stripEvaluables(kept Word) bool {
	if kept == vm.Atom("all") {
		return true
	}
	const taken = layout.Key(layout.TagInt) // matches nothing, and lets a search go on
	for i := range evaluables {
		if entry := &evaluables[i]; entry.key != 0 && !isListed(entry.key, kept) {
			*entry, stripped = evaluable{key: taken}, true
		}
	}
	return true
}

func isListed(key layout.Key, list Word) bool {
	for ; vm.IsCons(list); list = list.Arg(1) {
		if t := list.Arg(0); t.Key() == key || t == Word(key).Name() {
			return true
		}
	}
	return false
}

//wasm:noinline
func notEvaluable(t Word) {
	culprit := vm.Indicator(t.Name(), t.Arity())
	if !stripped {
		vm.TypeError("evaluable", culprit)
	}
	note := vm.Atom("not evaluable, or left out of this module by --strip")
	vm.Throw(vm.Term2("error", vm.Term2("type_error", vm.Atom("evaluable"), culprit), vm.Term2("context", culprit, note)))
}

// Numerator and Denominator serve the kernel even where a program's evaluables have been stripped.
func Numerator(w Word) Word { return numerator(w) }

// Denominator is the other half of [Numerator].
func Denominator(w Word) Word { return denominator(w) }
