package tables

import (
	"github.com/plwasm/plwasm/internal/rtwasm/kernel/arena"
	"github.com/plwasm/plwasm/internal/rtwasm/kernel/vm"
	"github.com/plwasm/plwasm/internal/rtwasm/layout"
	"github.com/plwasm/plwasm/internal/wasmgen/mem"
)

// A term is spelled in prefix order, with symbols that hold no address, so two
// terms have the same spelling exactly when they are variants:
//
//	atom, small integer   the word itself
//	variable              a slot, numbered by first occurrence
//	compound              its key, the arity if that is wide, then the arguments
//	box                   its key, its size, then an integer for every four bytes
var (
	spelling  arena.Vector[Word]
	operands  arena.Vector[Word] // what is still to spell, or is already rebuilt
	variables arena.Vector[Word]
)

// A term that takes this many symbols is checked for cycles.
const longSpelling = 1 << 12

func init() {
	spelling.Scratch()
	operands.Scratch()
	variables.Scratch()
}

// spell appends t to the spelling. Its variables stay marked with their numbers.
func spell(t Word) {
	isAcyclic := false
	for operands.Push(t); operands.Len() > 0; {
		if spelling.Len() >= longSpelling {
			vm.CheckPoint()
			if !isAcyclic {
				vm.MustAcyclic(t)
				isAcyclic = true
			}
		}
		spellRoot(operands.Pop().Deref())
	}
}

func spellRoot(t Word) {
	switch {
	case t.IsVar():
		slot := layout.SlotWord(uint32(len(vm.MarkedVars())))
		vm.MarkVar(t, slot)
		spelling.Push(slot)
	case t.IsCompound():
		spelling.Push(Word(t.Key()))
		if t.Key().ShortArity() == layout.WideArity {
			spelling.Push(vm.Int(int64(t.Arity())))
		}
		for i := t.Arity() - 1; i >= 0; i-- {
			operands.Push(*t.ArgCell(i))
		}
	case t.IsBox():
		spelling.Push(Word(t.Key()))
		spelling.Push(vm.Int(int64(len(t.Payload()))))
		for _, chunk := range chunksOf(t) {
			spelling.Push(vm.Int(int64(chunk)))
		}
	default:
		spelling.Push(t)
	}
}

func chunksOf(box Word) []uint32 {
	return mem.Slice[uint32](box.Addr()+layout.CellSize, (len(box.Payload())+3)/4)
}

// takeSpelling ends the spelling and returns it, with room to insert it and extra nodes.
func takeSpelling(extra int) []Word {
	vm.UnmarkVars(0)
	path := spelling.Items()
	vm.CheckPoints(int32(len(path)))
	reserveNodes(len(path) + extra)
	spelling.Truncate(0)
	return path
}

// rebuild makes the terms that are spelled on the path to n, and returns the root.
// It leaves them in operands, the first on top. Going up reads the spelling
// backwards, so a compound term finds its arguments ready.
//
//wasm:opens numbers unicode
func rebuild(n nodeID) nodeID {
	for ; n.at().parent != 0; n = n.at().parent {
		vm.Charge(1)
		t := n.at().symbol
		switch {
		case t.Tag() == layout.TagSlot:
			t = variable(int(t.Slot()))
		case t.IsCompound():
			t = rebuildCompound(t)
		case t.IsBox():
			t = vm.NewBox(t.Key(), uint32(operands.Pop().Int()))
			chunks := chunksOf(t)
			for i := range chunks {
				chunks[i] = uint32(operands.Pop().Int())
			}
		}
		operands.Push(t)
	}
	variables.Truncate(0)
	return n
}

func rebuildCompound(symbol Word) Word {
	arity := symbol.Key().ShortArity()
	if arity == layout.WideArity {
		arity = int(operands.Pop().Int())
	}
	t := vm.NewCompound(symbol.Name(), arity)
	for i := range arity {
		*t.ArgCell(i) = operands.Pop()
	}
	return t
}

func variable(number int) Word {
	for variables.Len() <= number {
		variables.Push(vm.NewVar())
	}
	return *variables.At(number)
}
