package terms

import (
	"github.com/plwasm/plwasm/internal/rtwasm/kernel/vm"
	"github.com/plwasm/plwasm/internal/rtwasm/layout"
)

func init() {
	vm.Define3("functor", functor)
	vm.Define3("$arg", arg)
	vm.Define2("=..", univ)
	vm.Define3("compound_name_arity", compoundNameArity)
	vm.Define3("compound_name_arguments", compoundNameArguments)
	vm.Define2("copy_term", copyTerm)
	vm.Define2("duplicate_term", duplicateTerm)
	vm.Define2("term_size", termSize)
}

// functor is functor(?Term, ?Name, ?Arity): Term has this name and arity. An
// atomic term is its own name.
func functor(t, name, arity Word) bool {
	switch {
	case t.IsCompound():
		mustHaveArguments(t)
		return compoundNameArity(t, name, arity)
	case !t.IsVar():
		return vm.Unify(name, t) && vm.Unify(arity, vm.Int(0))
	case arity.IsVar():
		vm.InstantiationError()
	}
	mustAtomic(name)
	if arity == vm.Int(0) {
		return vm.Unify(t, name)
	}
	return compoundNameArity(t, name, arity)
}

func mustAtomic(t Word) Word {
	if !t.IsAtomic() {
		vm.Expected("atomic", t)
	}
	return t
}

func mustCompound(t Word) Word {
	if !t.IsCompound() {
		vm.Expected("compound", t)
	}
	return t
}

// mustHaveArguments refuses f(), which functor/3 and =../2 could not tell from f.
func mustHaveArguments(t Word) {
	if t.Arity() == 0 {
		vm.DomainError("compound_non_zero_arity", t)
	}
}

// compoundNameArity is compound_name_arity(?Compound, ?Name, ?Arity): like
// functor/3, for compound terms alone. The arity may be 0.
func compoundNameArity(t, name, arity Word) bool {
	if !t.IsVar() {
		return vm.Unify(name, mustCompound(t).Name()) && vm.Unify(arity, vm.Int(int64(t.Arity())))
	}
	n := vm.MustCount(arity)
	vm.MustAtom(name)
	if vm.ISO && n > maxArity {
		vm.RepresentationError("max_arity")
	}
	vm.Reserve(uint64(n))
	return vm.Unify(t, vm.NewSkeleton(name, int(n)))
}

// maxArity is the number of cells in the largest memory.
const maxArity = 1 << 32 / layout.CellSize

// arg is '$arg'(+N, +Compound, ?Arg): the deterministic mode of arg/3.
func arg(index, t, value Word) bool {
	if index.IsVar() && vm.ISO {
		vm.InstantiationError()
	}
	mustCompound(t)
	n := vm.MustCount(index)
	return n >= 1 && n <= int64(t.Arity()) && vm.Unify(value, *t.ArgCell(int(n - 1)))
}

// univ is =..(?Term, ?List): List is the name of Term, then its arguments.
func univ(t, list Word) bool {
	if !t.IsVar() {
		vm.MustPartialList(list)
		if t.IsAtomic() {
			return vm.Unify(list, vm.Cons(t, vm.Nil()))
		}
		mustHaveArguments(t)
		return vm.Unify(list, vm.Cons(t.Name(), vm.ListOf(t.Args(), vm.Nil())))
	}
	switch vm.MustList(list) {
	case 0:
		vm.DomainError("non_empty_list", list)
	case 1:
		return vm.Unify(t, mustAtomic(list.Arg(0)))
	}
	return compoundNameArguments(t, list.Arg(0), list.Arg(1))
}

// compoundNameArguments is compound_name_arguments(?Compound, ?Name, ?Arguments):
// like =../2, for compound terms alone. Arguments may be [].
func compoundNameArguments(t, name, args Word) bool {
	if !t.IsVar() {
		list := vm.ListOf(mustCompound(t).Args(), vm.Nil())
		return vm.Unify(name, t.Name()) && vm.Unify(args, list)
	}
	arity := vm.MustList(args)
	built := vm.NewCompound(vm.MustAtom(name), arity)
	for i := range arity {
		vm.CheckPoint()
		*built.ArgCell(i), args = args.Arg(0), args.Arg(1)
	}
	return vm.Unify(t, built)
}

// copyTerm is copy_term(@Term, -Copy): Copy is Term with fresh variables, which
// have copies of their attributes. A ground term is its own copy.
func copyTerm(t, result Word) bool {
	if vm.Ground(t) {
		return vm.Unify(result, t)
	}
	if vm.AnyDeclared() && vm.HasAttributed(t) {
		vm.ThenAlso(vm.Atom("system"), vm.Term2("$copy_by_handlers", t, result))
		return true
	}
	return duplicateTerm(t, result)
}

// duplicateTerm is duplicate_term(@Term, -Copy): like copy_term/2, but setarg/3
// on Copy never changes Term.
func duplicateTerm(t, result Word) bool { return vm.Unify(result, vm.Duplicate(t)) }

// termSize is term_size(@Term, -Cells): a copy of Term takes this many cells of 8 bytes.
func termSize(t, cells Word) bool {
	top := vm.H
	vm.Copy(t)
	size := (vm.H - top) / layout.CellSize
	vm.H = top
	return vm.Unify(cells, vm.Int(int64(size)))
}
