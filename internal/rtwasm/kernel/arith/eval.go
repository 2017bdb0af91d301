// Package arith evaluates arithmetic on integers of any size, rationals and
// floats, and turns numbers into text and back.
//
// Operations take numbers and give numbers, as words. Their working storage is
// the top of the heap, which they give back by restoring H, so an operation that
// unwinds leaves nothing behind. Like a built-in, any of them may unwind.
package arith

import (
	"math/bits"
	"unicode/utf8"

	"github.com/plwasm/plwasm/internal/rtwasm/kernel/arena"
	"github.com/plwasm/plwasm/internal/rtwasm/kernel/vm"
	"github.com/plwasm/plwasm/internal/rtwasm/layout"
	"github.com/plwasm/plwasm/internal/wasmgen/mem"
)

// Word is a Prolog term.
type Word = layout.Word

// evaluable is what a functor means in an expression.
type evaluable struct {
	key      layout.Key
	function func() // whose true type follows from the arity and onFloats
	onFloats bool
	value    float64 // of a constant, which has no function
}

// evaluables is a hash table with room to spare.
//
//wasm:unit arithmetic
var evaluables [256]evaluable

// entryFor returns the entry with this key, or else the empty one where it belongs.
//
//wasm:inline
func entryFor(key layout.Key) *evaluable {
	for i := uint32(key) * 0x9E3779B1 >> 24; ; i++ {
		if entry := &evaluables[uint8(i)]; entry.key == key || entry.key == 0 {
			return entry
		}
	}
}

//wasm:noinline
func declare(name mem.Symbol, arity int, function uint32) *evaluable {
	key := vm.Atom(name).Key()
	if arity > 0 {
		key = vm.Functor(name, arity)
	}
	entry := entryFor(key)
	entry.key, entry.function = key, mem.FuncAt[func()](function)
	return entry
}

func constant(name mem.Symbol, value float64) { declare(name, 0, 0).value = value }

func nullary(name mem.Symbol, f func() Word) { declare(name, 0, mem.FuncIndex(f)) }

func unary(name mem.Symbol, f func(a Word) Word) { declare(name, 1, mem.FuncIndex(f)) }

func binary(name mem.Symbol, f func(a, b Word) Word) { declare(name, 2, mem.FuncIndex(f)) }

func ternary(name mem.Symbol, f func(a, b, c Word) Word) { declare(name, 3, mem.FuncIndex(f)) }

func onFloats(name mem.Symbol, f func(x float64) float64) {
	declare(name, 1, mem.FuncIndex(f)).onFloats = true
}

// application is a compound expression whose operands are being evaluated.
type application struct {
	term     Word
	operands [maxOperands]Word
	done     int
	mark     mem.Addr // the top of the heap before the first operand
	meaning  layout.Ptr[evaluable]
}

const maxOperands = 3

var pending arena.Vector[application]

func init() { pending.Scratch() }

// maxNesting is how deep evaluation recurses before it takes to the stack in pending.
const maxNesting = 32

// Eval returns the value of an expression of any depth, or throws.
//
//wasm:opens arithmetic
func Eval(t Word) Word {
	if t = t.Deref(); t.IsNumber() {
		return t
	}
	return evalNested(t, maxNesting)
}

func evalNested(t Word, depth int) Word {
	if uint(t.Key().ShortArity()-1) > 1 || !t.IsCompound() || vm.IsCons(t) || depth == 0 {
		return evalDeep(t)
	}
	meaning, mark := meaningOf(t), vm.H
	a := t.ArgCell(0).Deref()
	if !a.IsNumber() {
		vm.CheckPoint()
		a = evalNested(a, depth-1)
	}
	if t.Key().ShortArity() == 1 {
		a = meaning.applyTo(a)
	} else {
		b := t.ArgCell(1).Deref()
		if !b.IsNumber() {
			b = evalNested(b, depth-1)
		}
		a = mem.FuncAt[func(a, b Word) Word](mem.FuncIndex(meaning.function))(a, b)
	}
	if vm.H-mark <= smallWaste {
		return a
	}
	return keepOnly(a, mark)
}

func evalDeep(t Word) Word {
	for {
		t = t.Deref()
		if t.IsCompound() && !vm.IsCons(t) {
			enter(t)
			t = *t.ArgCell(0)
			continue
		}
		if !t.IsNumber() {
			t = leafValue(t)
		}
		for {
			if pending.Len() == 0 {
				return t
			}
			top := pending.Last()
			top.operands[top.done] = t
			top.done++
			if top.done < top.term.Key().ShortArity() {
				t = *top.term.ArgCell(top.done)
				break
			}
			t = keepOnly(top.apply(), top.mark)
			pending.Truncate(pending.Len() - 1)
		}
	}
}

//wasm:inline
func meaningOf(t Word) *evaluable {
	entry := entryFor(t.Key())
	if entry.key == 0 {
		notEvaluable(t)
	}
	return entry
}

func enter(t Word) {
	vm.CheckPoint()
	// A cyclic expression comes back to an ancestor whose depth is a power of two.
	if depth := pending.Len(); depth > 0 && pending.At(1<<uint(bits.Len32(uint32(depth))-1)-1).term == t {
		vm.TypeError("expression", pending.At(0).term)
	}
	meaning := layout.PtrTo(meaningOf(t))
	pending.Extend(1)
	top := pending.Last()
	top.term, top.done, top.mark, top.meaning = t, 0, vm.H, meaning
}

func (a *application) apply() Word {
	f := mem.FuncIndex(a.meaning.At().function)
	switch a.done {
	case 2:
		return mem.FuncAt[func(a, b Word) Word](f)(a.operands[0], a.operands[1])
	case maxOperands:
		return mem.FuncAt[func(a, b, c Word) Word](f)(a.operands[0], a.operands[1], a.operands[2])
	}
	return a.meaning.At().applyTo(a.operands[0])
}

func (e *evaluable) applyTo(a Word) Word {
	if e.onFloats {
		return floatResult(mem.FuncAt[func(x float64) float64](mem.FuncIndex(e.function))(ToFloat(a)))
	}
	return mem.FuncAt[func(a Word) Word](mem.FuncIndex(e.function))(a)
}

const smallWaste = 128

// keepOnly frees the heap above mark, but for the number w and for any waste below it that is not worth a move.
func keepOnly(w Word, mark mem.Addr) Word {
	if w.IsInt() || w.Addr() < mark || w.Addr() >= vm.H {
		vm.H = mark
		return w
	}
	cells := 1 + w.ArgCell(0).BoxCells()
	size := mem.Addr(cells) * layout.CellSize
	if w.Addr()-mark > smallWaste+size {
		vm.CopyCells(mark, w.Addr(), cells)
		w = layout.Pointer(w.Key(), mark)
	}
	vm.H = w.Addr() + size
	return w
}

// leafValue evaluates a constant, or text of one character.
func leafValue(t Word) Word {
	switch {
	case t.IsAtom():
		meaning := meaningOf(t)
		if meaning.function == nil {
			return vm.NewFloat(meaning.value)
		}
		return mem.FuncAt[func() Word](mem.FuncIndex(meaning.function))()
	case vm.IsCons(t):
		return elementValue(t)
	case !t.IsString():
		vm.Expected("evaluable", t)
	case vm.CharCount(t) != 1:
		vm.TypeError("[]", t)
	}
	return firstCode(vm.StringText(t))
}

func elementValue(list Word) Word {
	element := list.Arg(0)
	switch {
	case vm.ISO && list.Arg(1) != vm.Nil():
		meaningOf(list)
	case list.Arg(1) != vm.Nil():
		vm.TypeError("[]", list)
	case element.IsAtom() && vm.CharCount(element) == 1:
		return firstCode(vm.AtomText(element))
	case !element.IsInt() || uint64(element.Int()) > utf8.MaxRune:
		vm.Expected("character", element)
	}
	return element
}

func firstCode(text string) Word {
	code, _ := utf8.DecodeRuneInString(text)
	return vm.Int(int64(code))
}
