package vm

import (
	"github.com/plwasm/plwasm/internal/rtwasm/layout"
	"github.com/plwasm/plwasm/internal/wasmgen/mem"
)

// OrderNumbers gives the standard order of two numbers that are not both small
// integers, as -1, 0 or 1. The arithmetic package sets it.
var OrderNumbers func(a, b Word) int

// Compare gives the standard order of two terms, as -1, 0 or 1.
func Compare(a, b Word) int {
	a, b = a.Deref(), b.Deref()
	if !a.IsCompound() || !b.IsCompound() {
		return compareRoots(a, b)
	}
	walk := Pairs()
	for ; a != 0; a, b = walk.Next() {
		if order := compareRoots(a, b); order != 0 {
			walk.Stop()
			return order
		}
		if a != b && a.IsCompound() {
			walk.Enter(a, b)
		}
	}
	return 0
}

// compareRoots orders two dereferenced terms by all but their arguments.
func compareRoots(a, b Word) int {
	if a.IsNumber() && b.IsNumber() && a&b&1 == 0 {
		return OrderNumbers(a, b)
	}
	return comparePlainRoots(a, b)
}

func comparePlainRoots(a, b Word) int {
	switch {
	case a == b:
		return 0
	case a&b&1 != 0:
		return sign(int64(a) < int64(b))
	case rank(a) != rank(b):
		return sign(rank(a) < rank(b))
	case a.IsVar():
		return sign(a < b != (max(a, b).Addr() < AttributedEnd)) // the older first
	case a.IsString():
		return CompareText(StringText(a), StringText(b))
	case a.IsBox():
		return CompareText(mem.String(a.Payload()), mem.String(b.Payload()))
	case a.Arity() != b.Arity():
		return sign(a.Arity() < b.Arity())
	case a.AtomIndex() == b.AtomIndex():
		return 0
	}
	return CompareText(AtomText(a), AtomText(b))
}

// Unordered is what QuickCompare answers when it declines.
const Unordered = 2

// QuickCompare is Compare for small terms. It declines with Unordered.
//
//wasm:export QuickCompare
//wasm:nounwind
func QuickCompare(a, b Word) int {
	if a.IsAtom() && b.IsAtom() {
		return compareAtoms(a, b)
	}
	stepsLeft = quickSteps
	return compareQuickly(a, b, quickDepth)
}

func compareQuickly(a, b Word, depth int) int {
	for {
		a, b = a.Deref(), b.Deref()
		if a == b {
			return 0
		}
		if a&b&1 != 0 {
			return sign(int64(a) < int64(b))
		}
		if a.IsAtom() && b.IsAtom() {
			return compareAtoms(a, b)
		}
		if a.Key() != b.Key() || !a.IsCompound() {
			return compareRootsQuickly(a, b)
		}
		last := a.Key().ShortArity() - 1
		stepsLeft--
		if last < 0 || last == layout.WideArity-1 || stepsLeft < 0 || depth == 0 {
			return Unordered
		}
		chargeQuickStep(stepsLeft)
		for i := range last {
			switch x, y := *a.ArgCell(i), *b.ArgCell(i); {
			case x == y:
			case x&y&1 != 0:
				return sign(int64(x) < int64(y))
			default:
				if order := compareQuickly(x, y, depth-1); order != 0 {
					return order
				}
			}
		}
		a, b = *a.ArgCell(last), *b.ArgCell(last)
	}
}

//wasm:inline
func compareAtoms(a, b Word) int { return CompareText(textOf(AtomRecord(a)), textOf(AtomRecord(b))) }

func compareRootsQuickly(a, b Word) int {
	switch {
	case !a.IsNumber() || !b.IsNumber():
		return comparePlainRoots(a, b)
	case a.IsFloat() && b.IsFloat() && (a.Float() < b.Float() || a.Float() > b.Float()):
		return sign(a.Float() < b.Float())
	}
	return Unordered
}

func sign(less bool) int {
	if less {
		return -1
	}
	return 1
}

func rank(w Word) int {
	switch {
	case w.IsVar():
		return 0
	case w.IsNumber():
		return 1
	case w.IsAtom():
		return 3
	case w.IsString():
		return 2
	case w.IsBox():
		return 4
	}
	return 5
}

// CompareText orders two UTF-8 texts by code point, as -1, 0 or 1.
func CompareText(a, b string) int {
	shorter, i := min(len(a), len(b)), 0
	for i+8 <= shorter && *eightAt(a, i) == *eightAt(b, i) {
		i += 8
	}
	ChargeBytes(uint32(i))
	for ; i < shorter; i++ {
		if a[i] != b[i] {
			return sign(a[i] < b[i])
		}
	}
	if len(a) == len(b) {
		return 0
	}
	return sign(len(a) < len(b))
}
