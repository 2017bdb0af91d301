// Package calculator puts package arith behind a text interface, for its tests.
package calculator

import (
	"github.com/plwasm/plwasm/internal/rtwasm/kernel/arena"
	"github.com/plwasm/plwasm/internal/rtwasm/kernel/arith"
	"github.com/plwasm/plwasm/internal/rtwasm/kernel/vm"
	"github.com/plwasm/plwasm/internal/rtwasm/layout"
	"github.com/plwasm/plwasm/internal/wasmgen/mem"
)

const heapSize = 32 << 20

var (
	text  arena.Vector[byte]
	stack arena.Vector[vm.Word]
)

func init() {
	base := arena.Alloc(heapSize)
	vm.Heap = vm.Area{Base: base, Soft: base + heapSize, Hard: base + heapSize}
	vm.GrowHeap = refuse
	vm.Callee = layout.PtrTo(vm.SystemPred("is", 2))
}

func refuse(uint64) bool { return false }

// Text resizes the text that the other exports read or write, and returns its address.
//
//wasm:export Text
func Text(size int) mem.Addr {
	text.Truncate(0)
	return mem.SliceAddr(text.Extend(size))
}

// Clear empties the stack and fills the heap with rubbish, which nothing may rely on.
//
//wasm:export Clear
func Clear() {
	mem.Fill(vm.Heap.Base, 0xA5, 1<<16)
	vm.H = vm.Heap.Base
	vm.Tidy()
	stack.Truncate(0)
}

// PushInteger pushes the integer with the text as its digits.
//
//wasm:export PushInteger
func PushInteger(radix int, negative bool) {
	w := arith.ParseInteger(mem.String(text.Items()), radix)
	if negative {
		w = arith.Negate(w)
	}
	stack.Push(w)
}

// PushFloat pushes the float that the text spells, if there is one.
//
//wasm:export PushFloat
func PushFloat() bool {
	f, ok := arith.ParseFloat(mem.String(text.Items()))
	stack.Push(vm.NewFloat(f))
	return ok
}

// Apply replaces operands with the value of the function that the text names.
//
//wasm:export Apply
func Apply(arity int) {
	t := vm.NewCompound(vm.Intern(mem.String(text.Items())), arity)
	for i := arity - 1; i >= 0; i-- {
		*t.ArgCell(i) = stack.Pop()
	}
	stack.Push(arith.Eval(t))
}

// Compare pops two numbers and compares them.
//
//wasm:export Compare
func Compare() int {
	second := stack.Pop()
	return arith.CompareValues(stack.Pop(), second)
}

// Show pops a number into the text, as the format/2 directive would, and returns the length.
//
//wasm:export Show
func Show(directive byte, argument int) int {
	text.Truncate(0)
	switch w := stack.Pop(); directive {
	case 'w':
		arith.AppendNumber(&text, w)
	case 'r':
		arith.AppendRadix(&text, w, argument, false)
	case 'f':
		arith.AppendFixed(&text, w, argument)
	default:
		arith.AppendFloat(&text, w.Float(), directive, argument)
	}
	return text.Len()
}
