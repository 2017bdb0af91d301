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

// Encode returns the bytes of t. They take the place of what is in the mailbox.
func Encode(t Word) []byte {
	buffer.Truncate(0)
	encode(t)
	return buffer.Items()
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
	case isPlain(t):
		putPlain(t)
	case vm.IsCons(t):
		encodeList(t)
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

// encodeList needs no run for a short list of atoms and small integers, which most messages are.
func encodeList(list Word) {
	length, _ := vm.SkipList(list)
	putCounted(wire.TagList, uint64(length))
	for ; length > 0 && length <= shortList; length-- {
		element := list.Arg(0)
		if !isPlain(element) {
			break
		}
		putPlain(element)
		list = list.Arg(1)
	}
	if length == 0 && isPlain(list) {
		putPlain(list)
	} else {
		runs.Push(run{list, length + 1, true})
	}
}

func isPlain(t Word) bool { return t.IsAtom() || t.IsInt() }

func putPlain(t Word) {
	if t.IsInt() {
		putCounted(wire.TagInt, zigzag(t.Int()))
	} else {
		putText(wire.TagAtom, vm.AtomText(t))
	}
}

func zigzag(n int64) uint64 { return uint64(n<<1 ^ n>>63) }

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
		putCounted(wire.TagInt, zigzag(small))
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
	room := buffer.Extend(1 + longestCount)
	room[0] = tag
	endWithCount(room[1:], count)
}

func putCount(count uint64) { endWithCount(buffer.Extend(longestCount), count) }

// endWithCount writes into the last bytes of the buffer, and gives back those that are left.
//
//wasm:inline
func endWithCount(room []byte, count uint64) {
	last := 0
	for ; count >= 0x80; count >>= 7 {
		room[last] = byte(count) | 0x80
		last++
	}
	room[last] = byte(count)
	buffer.Truncate(buffer.Len() - len(room) + last + 1)
}
