package exchange

import (
	"math"
	"unicode/utf8"

	"github.com/plwasm/plwasm/internal/rtwasm/kernel/arena"
	"github.com/plwasm/plwasm/internal/rtwasm/kernel/arith"
	"github.com/plwasm/plwasm/internal/rtwasm/kernel/vm"
	"github.com/plwasm/plwasm/internal/rtwasm/layout"
	"github.com/plwasm/plwasm/internal/rtwasm/wire"
	"github.com/plwasm/plwasm/internal/wasmgen/mem"
)

// A gap is a row of cells that the coming terms will fill.
type gap struct {
	next   mem.Addr
	left   int
	stride mem.Addr
}

var (
	unread    []byte
	gaps      arena.Vector[gap]
	variables arena.Vector[Word]
)

func init() {
	gaps.Scratch()
	variables.Scratch()
}

// decode builds the term in message, whose first variables are in the list known.
func decode(message []byte, known Word) Word {
	for ; vm.IsCons(known); known = known.Arg(1) {
		variables.Push(known.Arg(0))
	}
	root, rest := decodeFirst(message, false)
	require(len(rest) == 0)
	return root
}

// DecodeFirst builds the first of some terms that Encode gave.
func DecodeFirst(encoded []byte) (t Word, rest []byte) { return decodeFirst(encoded, true) }

func decodeFirst(encoded []byte, isPrivate bool) (t Word, rest []byte) {
	unread, private = encoded, isPrivate
	root := decodeNode()
	for gaps.Len() > 0 {
		vm.CheckPoint()
		g := gaps.Last()
		cell := layout.Cell(g.next)
		g.next += g.stride
		if g.left--; g.left == 0 {
			gaps.Pop()
		}
		*cell = decodeNode()
	}
	variables.Truncate(0)
	return root, unread
}

func require(wellFormed bool) {
	if !wellFormed {
		vm.RepresentationError("host_message")
	}
}

func decodeNode() Word {
	if skipNil() {
		return vm.Nil()
	}
	switch tag := takeByte(); tag {
	case wire.TagAtom:
		return takeAtom()
	case wire.TagString:
		return vm.NewFamiliarString(takeText())
	case wire.TagCompound:
		arity := takeLength()
		t := vm.NewCompound(takeAtom(), arity)
		if arity > 0 {
			gaps.Push(gap{t.Addr(), arity, layout.CellSize})
		}
		return t
	case wire.TagList:
		return decodeList(takeLength())
	case wire.TagVar:
		number := takeCount()
		if number == uint64(variables.Len()) {
			variables.Push(vm.NewVar())
		}
		require(number < uint64(variables.Len()))
		return *variables.At(int(number))
	default:
		return decodeNumber(tag)
	}
}

func decodeNumber(tag wire.Tag) Word {
	if start := unread; tag == wire.TagInt {
		if n := takeSigned(); layout.FitsInt(n) {
			return vm.Int(n)
		}
		unread = start
	}
	n := decodeBoxed(tag)
	if n == 0 {
		leftOut("number", "--strip left floats and big numbers out of this module")
	}
	return n
}

//wasm:unit numbers
func decodeBoxed(tag wire.Tag) Word {
	switch tag {
	case wire.TagFloat:
		var bits uint64
		for i, b := range take(8) {
			bits |= uint64(b) << (8 * i)
		}
		return vm.NewFloat(math.Float64frombits(bits))
	case wire.TagRational:
		numerator := decodeInteger(takeByte())
		return arith.NewRational(numerator, decodeInteger(takeByte()))
	default:
		return decodeInteger(tag)
	}
}

// decodeList needs no gaps for a short list with no nesting, which most messages are.
func decodeList(length int) Word {
	require(length > 0)
	list := vm.NewList(uint64(length), vm.Nil())
	done := 0
	for ; done < length && length <= shortList && isLeafNext(); done++ {
		*vm.Element(list, done) = decodeNode()
	}
	if done == length && skipNil() {
		return list
	}
	gaps.Push(gap{mem.AddrOf(vm.Element(list, length-1)) + layout.CellSize, 1, 0})
	if done < length {
		gaps.Push(gap{mem.AddrOf(vm.Element(list, done)), length - done, 2 * layout.CellSize})
	}
	return list
}

func isLeafNext() bool {
	return len(unread) > 0 && unread[0] != wire.TagList && unread[0] != wire.TagCompound
}

// skipNil passes over the atom [], if that comes next.
//
//wasm:inline
func skipNil() bool {
	next := unread
	if len(next) < 4 || next[0] != wire.TagAtom || next[1] != 2 || next[2] != '[' || next[3] != ']' {
		return false
	}
	unread = next[4:]
	return true
}

func decodeInteger(tag wire.Tag) Word {
	if tag == wire.TagInt {
		return arith.NewInt(takeSigned())
	}
	require(tag == wire.TagBig)
	negative := takeByte() != 0
	return arith.FromMagnitude(negative, take(takeLength()))
}

//wasm:inline
func takeSigned() int64 {
	zigzag := takeCount()
	return int64(zigzag>>1) ^ -int64(zigzag&1)
}

func take(n int) []byte {
	require(n <= len(unread))
	taken := unread[:n]
	unread = unread[n:]
	return taken
}

//wasm:inline
func takeByte() byte {
	require(len(unread) > 0)
	first := unread[0]
	unread = unread[1:]
	return first
}

//wasm:inline
func takeCount() uint64 {
	var count uint64
	for i, next := 0, unread; ; i++ {
		require(i < len(next) && i < longestCount)
		count |= uint64(next[i]&0x7F) << (7 * i)
		if next[i] < 0x80 {
			unread = next[i+1:]
			return count
		}
	}
}

// takeLength reads a count of things that each take at least a byte of the message.
func takeLength() int {
	count := takeCount()
	require(count <= uint64(len(unread)))
	return int(count)
}

func takeText() string {
	text := mem.String(take(takeLength()))
	if !checkUnicode(text) {
		for i := range len(text) {
			if text[i] >= utf8.RuneSelf {
				leftOut("character", "--strip left text beyond ASCII out of this module")
			}
		}
	}
	return text
}

//wasm:unit unicode
func checkUnicode(text string) bool {
	require(utf8.ValidString(text))
	return true
}

func takeAtom() Word {
	if !private || unread[0] != byIndex {
		return vm.InternFamiliar(takeText())
	}
	takeByte()
	return layout.AtomAt(uint32(takeCount()))
}

func leftOut(what, note mem.Symbol) {
	vm.Throw(vm.Term2("error", vm.Term1("representation_error", vm.Atom(what)), vm.Term2("context", vm.NewVar(), vm.Atom(note))))
}
