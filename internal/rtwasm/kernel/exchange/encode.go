package exchange

import (
	"math"

	"github.com/plwasm/plwasm/internal/rtwasm/kernel/arena"
	"github.com/plwasm/plwasm/internal/rtwasm/kernel/arith"
	"github.com/plwasm/plwasm/internal/rtwasm/kernel/vm"
	"github.com/plwasm/plwasm/internal/rtwasm/layout"
	"github.com/plwasm/plwasm/internal/rtwasm/wire"
	"github.com/plwasm/plwasm/internal/wasmgen/mem"
)

// A run is what remains to be encoded of a term: its last so many arguments or,
// for a list, so many elements and then the tail.
type run struct {
	term   Word
	left   int
	isList bool
}

var (
	runs      arena.Vector[run]
	magnitude arena.Vector[byte]
)

func init() {
	runs.Scratch()
	magnitude.Scratch()
}

// encode appends t to the buffer, and returns the list of its variables.
func encode(t Word) Word {
	const smallTerm = 64 // most messages end before they are worth testing for cycles
	encodeNode(t.Deref())
	for steps := int64(0); runs.Len() > 0; steps++ {
		if steps == smallTerm && !vm.Acyclic(t) {
			vm.RepresentationError("acyclic_term")
		}
		vm.CheckPoint()
		encodeNode(nextSubterm())
	}
	if len(vm.MarkedVars()) == 0 {
		return vm.Nil()
	}
	vars := vm.ListOf(vm.MarkedVars(), vm.Nil())
	vm.UnmarkVars(0)
	return vars
}

func nextSubterm() Word {
	r := runs.Last()
	t := r.term
	r.left--
	switch {
	case !r.isList:
		t = t.Arg(t.Arity() - r.left - 1)
	case r.left > 0:
		t, r.term = t.Arg(0), t.Arg(1)
	}
	if r.left == 0 {
		runs.Pop()
	}
	return t
}

func encodeNode(t Word) {
	switch {
	case t.IsAtom():
		putText(wire.TagAtom, vm.AtomText(t))
	case vm.IsCons(t):
		length, _ := vm.SkipList(t)
		putCounted(wire.TagList, uint64(length))
		runs.Push(run{t, length + 1, true})
	case t.IsCompound():
		putCounted(wire.TagCompound, uint64(t.Arity()))
		putBytes(mem.Bytes(vm.AtomText(t)))
		if t.Arity() > 0 {
			runs.Push(run{t, t.Arity(), false})
		}
	case t.IsVar():
		number := len(vm.MarkedVars())
		vm.MarkVar(t, layout.SlotWord(uint32(number)))
		putCounted(wire.TagVar, uint64(number))
	case t.Tag() == layout.TagSlot:
		putCounted(wire.TagVar, uint64(t.Slot()))
	case t.IsString():
		putText(wire.TagString, vm.StringText(t))
	case t.IsNumber():
		putNumber(t)
	default:
		vm.TypeError("transferable_term", t)
	}
}

func putNumber(n Word) {
	switch {
	case n.IsInteger():
		putInteger(n)
	case n.IsFloat():
		buffer.Push(wire.TagFloat)
		for bits, i := math.Float64bits(n.Float()), 0; i < 8; bits, i = bits>>8, i+1 {
			buffer.Push(byte(bits))
		}
	default:
		buffer.Push(wire.TagRational)
		putInteger(arith.Eval(vm.Term1("numerator", n)))
		putInteger(arith.Eval(vm.Term1("denominator", n)))
	}
}

func putInteger(n Word) {
	if small, fits := arith.Int64(n); fits {
		putCounted(wire.TagInt, uint64(small<<1^small>>63))
		return
	}
	var sign uint64
	if arith.IsNegative(n) {
		sign = 1
	}
	putCounted(wire.TagBig, sign)
	arith.AppendMagnitude(&magnitude, n)
	putBytes(magnitude.Items())
	magnitude.Truncate(0)
}

func putText(tag wire.Tag, text string) {
	putCounted(tag, uint64(len(text)))
	copy(buffer.Extend(len(text)), text)
}

func putBytes(bytes []byte) {
	putCount(uint64(len(bytes)))
	copy(buffer.Extend(len(bytes)), bytes)
}

func putCounted(tag wire.Tag, count uint64) {
	if count < 0x80 {
		both := buffer.Extend(2)
		both[0], both[1] = tag, byte(count)
		return
	}
	buffer.Push(tag)
	putCount(count)
}

func putCount(count uint64) {
	for ; count >= 0x80; count >>= 7 {
		buffer.Push(byte(count) | 0x80)
	}
	buffer.Push(byte(count))
}
