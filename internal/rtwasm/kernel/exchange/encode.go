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

// private says that the bytes stay in this machine. The name of a predicate, which is
// never collected, may then be byIndex and a count in place of its text.
var private bool

// byIndex takes the place of the length 0. The empty atom is pinned, and goes by its index too.
const byIndex = 0

// Encode returns the bytes of t, for DecodeFirst. They take the place of what is in the mailbox.
func Encode(t Word) []byte {
	buffer.Truncate(0)
	encodeAs(t, true)
	return buffer.Items()
}

// encode appends t to the buffer, and returns the list of its variables.
func encode(t Word) Word { return encodeAs(t, false) }

func putName(t Word) {
	if text := vm.AtomText(t); private && (text == "" || len(text) > 2 && vm.AtomRecord(t).Preds != 0) {
		putCounted(byIndex, uint64(t.AtomIndex()))
	} else {
		putBytes(mem.Bytes(text))
	}
}

func encodeAs(t Word, isPrivate bool) Word {
	private = isPrivate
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
	case t.IsInt():
		putCounted(wire.TagInt, zigzag(t.Int()))
	case t.IsAtom():
		buffer.Push(wire.TagAtom)
		putName(t)
	case vm.IsCons(t):
		if private || !putPlainList(t) {
			length, _ := vm.SkipList(t)
			putCounted(wire.TagList, uint64(length))
			runs.Push(run{t, length + 1, true})
		}
	case t.IsCompound():
		putCounted(wire.TagCompound, uint64(t.Arity()))
		putName(t)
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

// putPlainList does at one go what most messages are: a short list of
// small integers and short atoms. It declines any other, and adds nothing then.
//
//wasm:unit queries
func putPlainList(list Word) bool {
	const longestAtom = 48
	start := buffer.Len()
	room, used, length := buffer.Extend(2+(shortList+1)*(2+longestAtom)), 2, 0
	for ; length <= shortList; length++ {
		t, isTail := list, !vm.IsCons(list)
		if !isTail {
			t, list = list.ArgCell(0).Deref(), list.ArgCell(1).Deref()
		}
		if t.IsInt() {
			room[used] = wire.TagInt
			used += 1 + writeCount(room[used+1:], zigzag(t.Int()))
		} else if !t.IsAtom() {
			break
		} else if text := vm.AtomText(t); len(text) <= longestAtom {
			room[used], room[used+1] = wire.TagAtom, byte(len(text))
			for i := range len(text) {
				room[used+2+i] = text[i]
			}
			used += 2 + len(text)
		} else {
			break
		}
		if isTail {
			room[0], room[1] = wire.TagList, byte(length)
			buffer.Truncate(start + used)
			return true
		}
	}
	buffer.Truncate(start)
	return false
}

func zigzag(n int64) uint64 { return uint64(n<<1 ^ n>>63) }

func putNumber(n Word) {
	if n.IsInt() {
		putCounted(wire.TagInt, zigzag(n.Int()))
	} else {
		putBoxed(n)
	}
}

//wasm:unit numbers
func putBoxed(n Word) {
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
		putInteger(arith.Numerator(n))
		putInteger(arith.Denominator(n))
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
	start := buffer.Len()
	room := buffer.Extend(1 + longestCount)
	room[0] = tag
	buffer.Truncate(start + 1 + writeCount(room[1:], count))
}

func putCount(count uint64) {
	start := buffer.Len()
	buffer.Truncate(start + writeCount(buffer.Extend(longestCount), count))
}

//wasm:inline
func writeCount(room []byte, count uint64) (size int) {
	for ; count >= 0x80; count >>= 7 {
		room[size] = byte(count) | 0x80
		size++
	}
	room[size] = byte(count)
	return size + 1
}
