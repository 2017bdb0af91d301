package terms

import (
	"github.com/plwasm/plwasm/internal/rtwasm/kernel/vm"
	"github.com/plwasm/plwasm/internal/rtwasm/layout"
	"github.com/plwasm/plwasm/internal/wasmgen/mem"
)

func init() {
	vm.Define3("$skip_list", skipList)
	vm.Define2("$length", length)
	vm.Define2("memberchk", memberchk)
}

// skipList is '$skip_list'(-Length, @List, -Tail): Tail follows the Length list
// cells at the front of List. For a cyclic list, Tail is itself a list cell.
func skipList(count, list, tail Word) bool {
	n, rest := vm.SkipList(list)
	return vm.Unify(count, vm.Int(int64(n))) && vm.Unify(tail, rest)
}

// length is '$length'(?List, ?Length): the deterministic modes of length/2.
func length(list, count Word) bool {
	known, tail := vm.SkipList(list)
	if !tail.IsVar() && tail != vm.Nil() {
		vm.TypeError("list", list)
	}
	missing := vm.MustCount(count) - int64(known)
	if missing <= 0 || !tail.IsVar() {
		return missing == 0 && vm.Unify(tail, vm.Nil())
	}
	rest := vm.NewList(uint64(missing), vm.Nil())
	for i := range int(missing) {
		vm.CheckPoint()
		cell := vm.Element(rest, i)
		*cell = layout.Ref(mem.AddrOf(cell))
	}
	return vm.Unify(tail, rest)
}

// memberchk is memberchk(?Element, ?List): Element unifies with a member of
// List. Only the first such member counts.
func memberchk(element, list Word) bool {
	if element.IsAtom() || element.IsInt() {
		if list = skipOtherConstants(element, list); vm.IsCons(list) && *list.ArgCell(0) == element {
			return true
		}
	}
	var landmark Word // Brent's cycle test
	for n := 1; vm.IsCons(list) && list != landmark; n++ {
		rest, member := *list.ArgCell(1), list.ArgCell(0).Deref()
		if member == element {
			return true
		}
		if mayUnify(element, member) && canUnify(element, member) {
			if wakes(element, member) {
				vm.CallInstead(vm.Term2("$memberchk_constrained", element, list))
			}
			return vm.Unify(element, member)
		}
		if n&63 == 0 {
			vm.CheckPoints(64)
			if n&(n-1) == 0 {
				landmark = list
			}
		}
		list = rest.Deref()
	}
	if vm.IsAttributed(list) {
		vm.CallInstead(vm.Term2("$memberchk_constrained", element, list))
	}
	if list.IsVar() {
		return vm.Unify(list, vm.Cons(element, vm.NewVar()))
	}
	if list != vm.Nil() {
		vm.TypeError("list", list)
	}
	return false
}

// mayUnify rules out most different terms, by their roots and their first arguments.
//
//wasm:inline
func mayUnify(a, b Word) bool {
	if a.Key() != b.Key() {
		return a.IsVar() || b.IsVar()
	}
	if !a.IsCompound() || a.Key().ShortArity() == 0 {
		return true
	}
	a, b = a.ArgCell(0).Deref(), b.ArgCell(0).Deref()
	return a.Key() == b.Key() || a.IsVar() || b.IsVar()
}

// skipOtherConstants passes some members that plainly differ from an atom or a small integer.
//
//wasm:inline
func skipOtherConstants(constant, list Word) Word {
	const most = 1 << 10 // so that a cyclic list ends
	for n := 0; n < most && vm.IsCons(list); n++ {
		rest, member := *list.ArgCell(1), *list.ArgCell(0)
		if member == constant || member.IsVar() {
			break
		}
		list = rest.Deref()
	}
	return list
}
