package syntax

import (
	"math"
	"unicode/utf8"

	"github.com/plwasm/plwasm/internal/rtwasm/kernel/arena"
	"github.com/plwasm/plwasm/internal/rtwasm/kernel/arith"
	"github.com/plwasm/plwasm/internal/rtwasm/kernel/vm"
	"github.com/plwasm/plwasm/internal/rtwasm/layout"
	"github.com/plwasm/plwasm/internal/wasmgen/mem"
)

// output is where tokens go, and what the next one must keep apart from.
var output struct {
	text   *arena.Vector[byte]
	last   rune // the last character written
	prefix Word // the last token, if it was a prefix operator
}

func startOutput(out *arena.Vector[byte]) { output.text, output.last, output.prefix = out, ' ', 0 }

// separate writes a space if a token that starts with c would otherwise merge
// with the one before or change its meaning, and reports whether it did.
func separate(c rune) bool {
	before, after := classOf(output.last), classOf(c)
	merges := before.isAlphanumeric() && after.isAlphanumeric() ||
		before == symbol && after == symbol ||
		after == quote && (output.last == c || before == digit) ||
		output.prefix != 0 && c == '(' ||
		output.prefix == vm.Atom("-") && after == digit
	if merges {
		output.text.Push(' ')
	}
	output.prefix = 0
	return merges
}

// emit writes one token, and reports whether a space had to go before it.
func emit(text string) (spaced bool) {
	if text == "" {
		return false
	}
	spaced = separate(firstRune(text))
	vm.ChargeBytes(uint32(len(text)))
	appendText(output.text, text)
	output.last, _ = utf8.DecodeLastRuneInString(text)
	return spaced
}

func punctuate(c byte) {
	if output.prefix != 0 {
		separate(rune(c))
	}
	output.text.Push(c)
	output.last = rune(c)
}

func emitComma() {
	punctuate(',')
	if style.Spaced {
		punctuate(' ')
	}
}

func emitPrefix(name Word) {
	emitAtom(name)
	output.prefix = name
}

func emitInfix(name Word) {
	switch {
	case name == vm.Atom(","):
		emitComma()
	case name == vm.Atom("|"):
		punctuate('|')
	case emitAtom(name) && (!vm.ISO || classOf(output.last) != symbol):
		punctuate(' ')
	}
}

func emitAtom(name Word) (spaced bool) {
	if text := vm.AtomText(name); style.Quoted && needsQuotes(text) {
		return emitQuoted(text, '\'')
	}
	return emit(vm.AtomText(name))
}

func needsQuotes(text string) bool {
	switch classOf(firstRune(text)) {
	case small:
		for _, c := range text {
			if vm.CheckPoint(); !classOf(c).isAlphanumeric() || c >= style.Beyond {
				return true
			}
		}
		return false
	case symbol:
		for _, c := range text {
			if vm.CheckPoint(); classOf(c) != symbol || c >= style.Beyond {
				return true
			}
		}
		return text == "." || len(text) >= 2 && text[:2] == "/*"
	case solo:
		return len(text) > 1
	}
	return text != "[]" && text != "{}"
}

func emitQuoted(text string, mark rune) (spaced bool) {
	spaced = separate(mark)
	out := output.text
	out.Push(byte(mark))
	for _, c := range text {
		vm.CheckPoint()
		switch {
		case c == mark && vm.ISO:
			out.Push(byte(mark))
		case c == mark, c == '\\':
			out.Push('\\')
		case c >= firstLettered && c < firstLettered+rune(len(controlLetters)):
			out.Push('\\')
			c = rune(controlLetters[c-firstLettered])
		case isInvisible(c), c >= style.Beyond:
			appendNumericEscape(out, c)
			continue
		}
		appendRune(out, c)
	}
	punctuate(byte(mark))
	return spaced
}

func isInvisible(c rune) bool { return c < ' ' || c >= 0x7F && (c <= 0x9F || classOf(c) == blank) }

func appendNumericEscape(out *arena.Vector[byte], c rune) {
	out.Push('\\')
	if vm.ISO {
		arith.AppendRadix(out, vm.Int(int64(c)), 8, true)
	} else {
		out.Push('x')
		arith.AppendRadix(out, vm.Int(int64(c)), 16, true)
	}
	out.Push('\\')
}

// emitAtomic writes any term but a compound one.
func emitAtomic(t Word) {
	switch {
	case t.IsAtom():
		emitAtom(t)
	case t.IsNumber():
		emitNumber(t)
	case t.IsString() && style.Quoted:
		emitQuoted(vm.StringText(t), '"')
	case t.IsString():
		emit(vm.StringText(t))
	case t.Tag() == layout.TagSlot:
		emit(vm.AtomText(layout.AtomAt(t.Slot())))
	case t.IsBox():
		emitNumbered("<opaque>", int64(vm.HashText(mem.String(t.Payload()))))
	case vm.IsAttributed(t):
		emitNumbered("_G", int64((vm.Heap.Base-t.Addr())/vm.AttributedSize))
	default:
		emitNumbered("_", int64((t.Addr()-vm.Heap.Base)/layout.CellSize))
	}
}

func emitNumber(t Word) {
	spelling.Truncate(0)
	switch {
	case t.IsFloat() && math.IsNaN(t.Float()):
		appendText(&spelling, "1.5NaN")
	case t.IsFloat() && math.IsInf(t.Float(), 0):
		if t.Float() < 0 {
			spelling.Push('-')
		}
		appendText(&spelling, "1.0Inf")
	default:
		arith.AppendNumber(&spelling, t)
	}
	emit(spelled())
}

func emitNumbered(stem string, n int64) {
	spelling.Truncate(0)
	appendText(&spelling, stem)
	arith.AppendNumber(&spelling, vm.Int(n))
	emit(spelled())
}

// isNumberedVariable reports whether t is a '$VAR' term that is written as a variable.
func isNumberedVariable(t Word) bool {
	if !style.NumberVars || !vm.Is(t, "$VAR", 1) {
		return false
	}
	n := t.Arg(0)
	return n.IsInt() && n.Int() >= 0 || n.IsAtom() && !vm.ISO && classOf(firstRune(vm.AtomText(n))) == capital
}

func emitNumberedVariable(n Word) {
	if n.IsAtom() {
		emit(vm.AtomText(n))
		return
	}
	spelling.Truncate(0)
	appendVariableName(&spelling, n.Int())
	emit(spelled())
}

// appendVariableName spells name number n of A to Z, A1 to Z1, and so on.
func appendVariableName(out *arena.Vector[byte], n int64) {
	const letters = 26
	out.Push(byte('A' + n%letters))
	if n >= letters {
		arith.AppendNumber(out, vm.Int(n/letters))
	}
}
