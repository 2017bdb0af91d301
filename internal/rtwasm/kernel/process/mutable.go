package process

import (
	"github.com/plwasm/plwasm/internal/rtwasm/kernel/arena"
	"github.com/plwasm/plwasm/internal/rtwasm/kernel/vm"
	"github.com/plwasm/plwasm/internal/rtwasm/layout"
	"github.com/plwasm/plwasm/internal/wasmgen/mem"
)

func init() {
	vm.Define3("setarg", setArg)
	vm.Define3("nb_setarg", setArgForGood)
	vm.Define3("nb_linkarg", linkArgForGood)
	vm.Define2("create_mutable", createMutable)
	vm.Define2("get_mutable", getMutable)
	vm.Define2("update_mutable", updateMutable)
	vm.Define1("is_mutable", isMutable)
	vm.Define2("b_setval", setGlobal)
	vm.Define2("nb_setval", setGlobalForGood)
	vm.Define2("nb_linkval", linkGlobalForGood)
	vm.Define2("b_getval", getGlobal)
	vm.Define2("nb_getval", getGlobal)
	vm.Define2("$global", findGlobal)
	vm.Define1("$globals", listGlobals)
	vm.Define1("nb_delete", DeleteGlobal)
}

// argCell returns the cell of argument n of t, or nil if t has none.
func argCell(n, t Word) *Word {
	index := vm.MustNatural(n)
	if !t.IsCompound() {
		vm.Expected("compound", t)
	}
	if index == 0 || index > int64(t.Arity()) {
		return nil
	}
	return t.ArgCell(int(index - 1))
}

// setArg is setarg(+N, +Term, ?Value): argument N of Term is Value, until backtracking.
func setArg(n, t, value Word) bool {
	cell := argCell(n, t)
	if cell != nil {
		vm.Assign(cell, value)
	}
	return cell != nil
}

// setArgForGood is nb_setarg(+N, +Term, ?Value): argument N of Term is a copy of Value, even after backtracking.
func setArgForGood(n, t, value Word) bool {
	// A counter needs no copy, and the collector need not hear of it.
	if !value.HasAddr() && n.IsInt() && t.IsCompound() && uint64(n.Int()-1) < uint64(t.Key().ShortArity()) {
		*t.ArgCell(int(n.Int() - 1)) = value
		return true
	}
	return linkArgForGood(n, t, vm.Duplicate(value))
}

// linkArgForGood is nb_linkarg(+N, +Term, ?Value): as nb_setarg/3, but Value is not copied.
func linkArgForGood(n, t, value Word) bool {
	cell := argCell(n, t)
	if cell != nil {
		assignForGood(cell, value)
	}
	return cell != nil
}

// MaxRemembered is the length of Remembered at which a collection is due.
const MaxRemembered = 1 << 14

func assignForGood(cell *Word, value Word) {
	if address := mem.AddrOf(cell); value.HasAddr() {
		vm.ReserveTrail()
		if address < Own.Old.Heap && (!cell.HasAddr() || cell.Addr() < Own.Old.Heap) {
			Own.Remembered.Push(address)
		}
		freeze()
	}
	*cell = value
}

// A mutable term is '$mutable'(Value, Stamp). The stamp is a term made at
// the latest update that was trailed. While no choice point and no collection
// is newer than the stamp, a further update needs no entry.
func mustMutable(m Word) {
	if !isMutable(m) {
		vm.Expected("mutable", m)
	}
}

// isMutable is is_mutable(@Term): Term is a mutable term.
func isMutable(t Word) bool { return vm.Is(t, "$mutable", 2) }

// createMutable is create_mutable(?Value, -Mutable): Mutable is a new mutable term that holds Value.
func createMutable(value, m Word) bool { return vm.Unify(m, vm.Term2("$mutable", value, vm.Int(0))) }

// getMutable is get_mutable(?Value, +Mutable): Mutable holds Value.
func getMutable(value, m Word) bool {
	mustMutable(m)
	return vm.Unify(value, *m.ArgCell(0))
}

// updateMutable is update_mutable(?Value, +Mutable): Mutable holds Value, until backtracking.
func updateMutable(value, m Word) bool {
	mustMutable(m)
	if stamp := m.Arg(1); m.Addr() >= vm.HB || vm.Is(stamp, "$stamp", 1) && stamp.Addr() >= vm.HB {
		*m.ArgCell(0) = value
		return true
	}
	stamp := vm.Term1("$stamp", vm.Nil())
	vm.Assign(m.ArgCell(0), value)
	vm.Assign(m.ArgCell(1), stamp)
	return true
}

// A global variable is a term Name(Value) that backtracking does not remove.
// Atom.Global is its place in globals, from 1.

// SavedGlobals is, in a snapshot, the list of them, with addresses from 0.
var SavedGlobals arena.Vector[Word]

func unset() Word { return vm.Atom("$unset") }

func globalCell(name Word) *Word {
	if atom := vm.AtomRecord(vm.MustAtom(name)); atom.Global == 0 {
		holder := vm.NewCompound(name, 1)
		*holder.ArgCell(0) = unset()
		vm.ReserveTrail()
		Own.Globals.Push(holder)
		freeze()
		atom.Global = uint32(Own.Globals.Len())
	}
	return Own.Globals.At(int(vm.AtomRecord(name).Global) - 1).ArgCell(0)
}

func globalValue(name Word) Word {
	if n := vm.AtomRecord(vm.MustAtom(name)).Global; n != 0 {
		return Own.Globals.At(int(n) - 1).Arg(0)
	}
	return unset()
}

// setGlobal is b_setval(+Name, ?Value): the global variable Name is Value, until backtracking.
func setGlobal(name, value Word) bool {
	vm.Assign(globalCell(name), value)
	return true
}

// setGlobalForGood is nb_setval(+Name, ?Value): the global variable Name is a copy of Value, even after backtracking.
func setGlobalForGood(name, value Word) bool { return linkGlobalForGood(name, vm.Duplicate(value)) }

// linkGlobalForGood is nb_linkval(+Name, ?Value): as nb_setval/2, but Value is not copied.
func linkGlobalForGood(name, value Word) bool {
	assignForGood(globalCell(name), value)
	return true
}

// getGlobal is nb_getval(+Name, ?Value): the global variable Name is Value. Its other name is b_getval.
func getGlobal(name, value Word) bool {
	current := globalValue(name)
	if current == unset() {
		vm.ExistenceError("variable", name)
	}
	return vm.Unify(value, current)
}

func findGlobal(name, value Word) bool {
	current := globalValue(name)
	return current != unset() && vm.Unify(value, current)
}

func listGlobals(holders Word) bool {
	return vm.Unify(holders, vm.ListOf(Own.Globals.Items(), vm.Nil()))
}

// DeleteGlobal is nb_delete(+Name): there is no global variable Name.
func DeleteGlobal(name Word) bool {
	if globalValue(name) != unset() {
		*globalCell(name) = unset()
	}
	return true
}

// SaveGlobals copies the global variables off the heap, for a snapshot.
func SaveGlobals() {
	list := vm.ListOf(Own.Globals.Items(), vm.Nil())
	start := vm.H
	vm.Copy(list)
	cells := uint32(vm.H-start) / cellSize
	vm.MoveCells(mem.SliceAddr(SavedGlobals.Extend(int(cells))), start, cells, -start)
}

// RestoreGlobals undoes SaveGlobals.
func RestoreGlobals() {
	start, cells := vm.H, uint32(SavedGlobals.Len())
	vm.MoveCells(start, mem.SliceAddr(SavedGlobals.Items()), cells, start)
	vm.H += mem.Addr(cells) * cellSize
	SavedGlobals.Release()
	list := layout.Pointer(vm.Functor(".", 2), start)
	for i := range Own.Globals.Len() {
		*Own.Globals.At(i), list = list.Arg(0), list.Arg(1)
	}
	freeze()
}
