package vm

import (
	"unsafe"

	"github.com/plwasm/plwasm/internal/rtwasm/kernel/arena"
	"github.com/plwasm/plwasm/internal/rtwasm/layout"
	"github.com/plwasm/plwasm/internal/wasmgen/mem"
)

// FindPred returns module's record for name/arity, or nil if it has none.
//
//wasm:inline
func FindPred(module, name Word, arity int) *layout.Pred {
	pred := AtomRecord(name).Preds.At()
	for pred != nil && (pred.Arity != uint32(arity) || pred.Module != module.Key()) {
		pred = pred.Next.At()
	}
	return pred
}

// PredFor returns module's record for name/arity, and makes one if need be.
func PredFor(module, name Word, arity int) *layout.Pred {
	if pred := FindPred(module, name, arity); pred != nil {
		return pred
	}
	if arity > layout.MaxArity {
		RepresentationError("max_procedure_arity")
	}
	pred := mem.At[layout.Pred](arena.AllocZeroed(uint64(unsafe.Sizeof(layout.Pred{}))))
	atom := AtomRecord(name)
	pred.Name, pred.Module, pred.Arity = name.Name().Key(), Pin(module).Key(), uint32(arity)
	pred.Next, atom.Preds = atom.Preds, layout.PtrTo(pred)
	return pred
}

// SystemPred returns the record of a predicate that is built in.
func SystemPred(name mem.Symbol, arity int) *layout.Pred {
	return PredFor(Atom("system"), Atom(name), arity)
}

//wasm:noinline
func define(name mem.Symbol, arity int, function uint32) {
	pred := SystemPred(name, arity)
	pred.Builtin, pred.Target, pred.Flags = function, layout.PtrTo(pred), layout.PredDefined
}

// Define0 declares a built-in with no arguments.
func Define0(name mem.Symbol, f func() bool) { define(name, 0, mem.FuncIndex(f)) }

// Define1 declares a built-in with one argument.
func Define1(name mem.Symbol, f func(a Word) bool) { define(name, 1, mem.FuncIndex(f)) }

// Define2 declares a built-in with two arguments.
func Define2(name mem.Symbol, f func(a, b Word) bool) { define(name, 2, mem.FuncIndex(f)) }

// Define3 declares a built-in with three arguments.
func Define3(name mem.Symbol, f func(a, b, c Word) bool) { define(name, 3, mem.FuncIndex(f)) }

// Define4 declares a built-in with four arguments.
func Define4(name mem.Symbol, f func(a, b, c, d Word) bool) { define(name, 4, mem.FuncIndex(f)) }

// Define5 declares a built-in with five arguments.
func Define5(name mem.Symbol, f func(a, b, c, d, e Word) bool) { define(name, 5, mem.FuncIndex(f)) }

// Define6 declares a built-in with six arguments.
func Define6(name mem.Symbol, f func(a, b, c, d, e, f Word) bool) { define(name, 6, mem.FuncIndex(f)) }

// MakesAttributes declares that a built-in may give a variable attributes.
func MakesAttributes(name mem.Symbol, arity int) { SystemPred(name, arity).Attributes = true }

// Arg returns argument register i, counted from 0.
func Arg(i int) *Word { return layout.Cell(layout.ArgsAddr + mem.Addr(i)*layout.CellSize) }

// RunBuiltin calls a built-in on the argument registers.
//
//wasm:inline
func RunBuiltin(pred *layout.Pred) bool {
	for i := range int(pred.Arity) {
		*Arg(i) = Arg(i).Deref()
	}
	arena.Urgent = false
	switch f := pred.Builtin; pred.Arity {
	case 0:
		return mem.FuncAt[func() bool](f)()
	case 1:
		return mem.FuncAt[func(a Word) bool](f)(*Arg(0))
	case 2:
		return mem.FuncAt[func(a, b Word) bool](f)(*Arg(0), *Arg(1))
	case 3:
		return mem.FuncAt[func(a, b, c Word) bool](f)(*Arg(0), *Arg(1), *Arg(2))
	case 4:
		return mem.FuncAt[func(a, b, c, d Word) bool](f)(*Arg(0), *Arg(1), *Arg(2), *Arg(3))
	case 5:
		return mem.FuncAt[func(a, b, c, d, e Word) bool](f)(*Arg(0), *Arg(1), *Arg(2), *Arg(3), *Arg(4))
	default:
		return mem.FuncAt[func(a, b, c, d, e, f Word) bool](f)(*Arg(0), *Arg(1), *Arg(2), *Arg(3), *Arg(4), *Arg(5))
	}
}

// StripModule removes the module qualifiers from a dereferenced term, and
// returns the innermost one, or else module.
func StripModule(module, t Word) (inner, plain Word) {
	var landmark Word // Brent's cycle test
	for n := 1; Is(t, ":", 2) && t.Arg(0).IsAtom(); n++ {
		CheckPoint()
		if t == landmark {
			TypeError("acyclic_term", t)
		} else if n&(n-1) == 0 {
			landmark = t
		}
		module, t = t.Arg(0), t.Arg(1)
	}
	return module, t
}
