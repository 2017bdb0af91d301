package vm

import (
	"github.com/plwasm/plwasm/internal/rtwasm/layout"
	"github.com/plwasm/plwasm/internal/wasmgen/mem"
)

// ThrowError raises error(formal, context(Name/Arity, _)) for the running
// built-in. It does not return, and nor do the functions named for errors.
func ThrowError(formal Word) {
	Throw(Term2("error", formal, Term2("context", publicIndicator(Callee.At()), NewVar())))
}

// publicIndicator blames the errors of a helper such as '$arg'/3 on arg/3,
// which is what the program called. A helper may have extra arguments.
func publicIndicator(pred *layout.Pred) Word {
	if text := AtomText(Word(pred.Name)); len(text) > 1 && text[0] == '$' {
		name := InternFamiliar(text[1:])
		for arity := int(pred.Arity); arity > 0; arity-- {
			if FindPred(Atom("system"), name, arity) != nil {
				return Indicator(name, arity)
			}
		}
	}
	return Indicator(Word(pred.Name), int(pred.Arity))
}

// Indicator returns name/arity.
func Indicator(name Word, arity int) Word { return Term2("/", name, Int(int64(arity))) }

// InstantiationError says that an argument is not bound enough.
func InstantiationError() { ThrowError(Atom("instantiation_error")) }

// UninstantiationError says that culprit should have been a variable.
func UninstantiationError(culprit Word) { ThrowError(Term1("uninstantiation_error", culprit)) }

// TypeError says that culprit is not of the wanted type.
func TypeError(wanted mem.Symbol, culprit Word) {
	ThrowError(Term2("type_error", Atom(wanted), culprit))
}

// Expected is TypeError, or InstantiationError when culprit is a variable.
func Expected(wanted mem.Symbol, culprit Word) {
	if culprit.IsVar() {
		InstantiationError()
	}
	TypeError(wanted, culprit)
}

// DomainError says that culprit has the right type and a wrong value.
func DomainError(domain mem.Symbol, culprit Word) {
	ThrowError(Term2("domain_error", Atom(domain), culprit))
}

// ExistenceError says that culprit names no thing of this kind.
func ExistenceError(kind mem.Symbol, culprit Word) {
	ThrowError(Term2("existence_error", Atom(kind), culprit))
}

// PermissionError says that action may not be done to culprit.
func PermissionError(action, kind mem.Symbol, culprit Word) {
	ThrowError(Term3("permission_error", Atom(action), Atom(kind), culprit))
}

// RepresentationError says that a limit of the implementation was passed.
func RepresentationError(limit mem.Symbol) { ThrowError(Term1("representation_error", Atom(limit))) }

// EvaluationError says that an expression has no value.
func EvaluationError(why mem.Symbol) { ThrowError(Term1("evaluation_error", Atom(why))) }

// ResourceError says that there is not enough of a resource.
func ResourceError(resource mem.Symbol) { ThrowError(Term1("resource_error", Atom(resource))) }

// MustAtom returns w if it is an atom.
func MustAtom(w Word) Word {
	if !w.IsAtom() {
		Expected("atom", w)
	}
	return w
}

// MustCallable returns w if it is an atom or a compound term.
func MustCallable(w Word) Word {
	if !w.IsCallable() {
		Expected("callable", w)
	}
	return w
}

// IsNegativeBig tells the sign of a big integer. The arithmetic package sets it.
var IsNegativeBig func(w Word) bool

// MustInt returns the value of an integer. A big one counts as the nearest
// small one, which is out of range wherever a count or an index is wanted.
func MustInt(w Word) int64 {
	switch {
	case w.IsInt():
		return w.Int()
	case !w.IsInteger():
		Expected("integer", w)
	case IsNegativeBig(w):
		return layout.MinInt
	}
	return layout.MaxInt
}

// MustNatural is MustInt for an integer that may not be negative.
func MustNatural(w Word) int64 {
	n := MustInt(w)
	if n < 0 && ISO {
		DomainError("not_less_than_zero", w)
	} else if n < 0 {
		TypeError("not_less_than_zero", w)
	}
	return n
}

// MustCount is MustNatural with a domain error in both dialects.
func MustCount(w Word) int64 {
	n := MustInt(w)
	if n < 0 {
		DomainError("not_less_than_zero", w)
	}
	return n
}

// MustList returns the length of a proper list.
func MustList(list Word) int {
	length, tail := SkipList(list)
	if tail.IsVar() {
		InstantiationError()
	} else if tail != Nil() {
		TypeError("list", list)
	}
	return length
}

// MustPartialList checks that w is a list, or could become one.
func MustPartialList(w Word) {
	if _, tail := SkipList(w); !tail.IsVar() && tail != Nil() {
		TypeError("list", w)
	}
}

// MustAcyclic checks that w is a finite term.
func MustAcyclic(w Word) {
	if !Acyclic(w) {
		TypeError("acyclic_term", w)
	}
}
