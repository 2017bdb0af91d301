// Package text holds the built-ins on atoms, strings and characters. Their modes
// that backtrack are in lib/system/text.pl.
//
// Whatever form an argument comes in, it is first made an atom or a string, and
// such a word is what "text" means below.
package text

import (
	"unicode/utf8"

	"github.com/plwasm/plwasm/internal/rtwasm/kernel/arena"
	"github.com/plwasm/plwasm/internal/rtwasm/kernel/arith"
	"github.com/plwasm/plwasm/internal/rtwasm/kernel/vm"
	"github.com/plwasm/plwasm/internal/rtwasm/layout"
	"github.com/plwasm/plwasm/internal/wasmgen/mem"
)

// Word is a Prolog term.
type Word = layout.Word

// Form is a way to hold text in a term.
type Form uint8

// The forms.
const (
	AsAtom Form = iota
	AsString
	AsCodes
	AsChars
)

// buffer is where text is put together. Its users empty it first.
var buffer arena.Vector[byte]

func init() { buffer.Scratch() }

func buffered() string { return mem.String(buffer.Items()) }

// Append adds s to out.
func Append(out *arena.Vector[byte], s string) {
	vm.CheckPoints(int32(len(s)>>5) + 1)
	at := out.Len()
	if out.Cap()-at < len(s) {
		out.Reserve(len(s))
	}
	out.Truncate(at + len(s))
	vm.CopyText(out.Items()[at:], s)
}

// AppendChar adds a character to out.
func AppendChar(out *arena.Vector[byte], c rune) {
	vm.CheckPoint()
	if c < utf8.RuneSelf {
		out.Push(byte(c))
	} else {
		utf8.EncodeRune(out.Extend(utf8.RuneLen(c)), c)
	}
}

// Make returns s as a term of this form.
func (f Form) Make(s string) Word { return f.MakeOpen(s, vm.Nil()) }

// MakeOpen is Make, but a list ends in tail.
func (f Form) MakeOpen(s string, tail Word) Word {
	switch f {
	case AsAtom:
		if len(s) == 1 {
			return vm.CharAtom(rune(s[0]))
		}
		return vm.Intern(s)
	case AsString:
		return vm.NewString(s)
	}
	if s == "" {
		return tail
	}
	first := vm.Allocate(2 * uint64(vm.CountChars(s)))
	for cell := first; cell < vm.H; cell += 2 * layout.CellSize {
		c, size := rune(s[0]), 1
		if c >= utf8.RuneSelf {
			c, size = utf8.DecodeRuneInString(s)
		}
		if s = s[size:]; cell&(1<<12-1) < 2*layout.CellSize {
			vm.CheckPoints(256)
		}
		element := f.element(c)
		*layout.Cell(cell + layout.CellSize) = layout.Pointer(vm.Functor(".", 2), cell+2*layout.CellSize)
		*layout.Cell(cell) = element
	}
	*layout.Cell(vm.H - layout.CellSize) = tail
	return layout.Pointer(vm.Functor(".", 2), first)
}

// element returns a character as lists of this form hold it.
func (f Form) element(c rune) Word {
	if f == AsCodes {
		return vm.Int(int64(c))
	}
	return vm.CharAtom(c)
}

// unify gives s to a variable in this form. Any other term need only have the
// same text.
func (f Form) unify(t Word, s string) bool {
	switch {
	case t.IsVar():
		return vm.Unify(t, f.Make(s))
	case isText(t) && (t != vm.Nil() || f == AsAtom):
		return vm.SameText(vm.Text(t), s)
	}
	// s may lie in the buffer, which reading t needs.
	kept := vm.NewString(s)
	return vm.SameText(vm.Text(ofAny(t)), vm.Text(kept))
}

func isText(t Word) bool { return t.IsAtom() || t.IsString() }

// ofAtomic returns the text of an atom, a string or a number.
func ofAtomic(t Word, wanted mem.Symbol) Word {
	if isText(t) {
		return t
	}
	if !t.IsNumber() {
		vm.Expected(wanted, t)
	}
	buffer.Truncate(0)
	arith.AppendNumber(&buffer, t)
	return vm.NewString(buffered())
}

// ofAtom returns the text of an argument that ISO wants to be an atom.
func ofAtom(t Word) Word {
	if vm.ISO {
		return vm.MustAtom(t)
	}
	return ofAtomic(t, "atom")
}

// ofAny returns the text of an atom, a string, a number, or a list of codes or
// characters. [] counts as a list.
func ofAny(t Word) Word {
	if !vm.IsCons(t) && t != vm.Nil() {
		return ofAtomic(t, "text")
	}
	listForm(t).mustRead(t)
	return vm.NewString(buffered())
}

// Of returns the text of an atom, a string, or a list of codes or characters.
func Of(t Word) string {
	if t.IsNumber() {
		vm.TypeError("text", t)
	}
	return vm.Text(ofAny(t))
}

// listForm tells codes from characters by the first element.
func listForm(list Word) Form {
	if vm.IsCons(list) && list.Arg(0).IsInteger() {
		return AsCodes
	}
	return AsChars
}

// read fills the buffer from a list of this form, and reports whether the list
// is complete. It throws if no binding could complete it.
func (f Form) read(list Word) bool {
	length, tail := vm.SkipList(list)
	complete := tail == vm.Nil()
	buffer.Truncate(0)
	rest, plain := f.readASCII(list, length)
	for length -= plain; length > 0; length-- {
		if element := rest.ArgCell(0).Deref(); element.IsVar() {
			complete = false
		} else if f == AsCodes {
			AppendChar(&buffer, mustCode(element))
		} else {
			AppendChar(&buffer, mustChar(element))
		}
		rest = rest.ArgCell(1).Deref()
	}
	if tail != vm.Nil() && !tail.IsVar() {
		vm.TypeError("list", list)
	}
	return complete
}

// readASCII fills the empty buffer from a list of that length, for as long as it
// is ASCII. It returns the rest of the list, and the number of characters read.
func (f Form) readASCII(list Word, length int) (rest Word, n int) {
	vm.CheckPoints(int32(length>>3) + 1)
	for bytes := buffer.Extend(length); n < length; n++ {
		next, element := *list.ArgCell(1), list.ArgCell(0).Deref()
		if f == AsCodes && element.IsInt() && uint64(element.Int()) < utf8.RuneSelf {
			bytes[n] = byte(element.Int())
		} else if f != AsCodes && element.IsAtom() && len(vm.AtomText(element)) == 1 {
			bytes[n] = vm.AtomText(element)[0]
		} else {
			break
		}
		list = next.Deref()
	}
	buffer.Truncate(n)
	return list, n
}

func (f Form) mustRead(list Word) {
	if !f.read(list) {
		vm.InstantiationError()
	}
}

// readLeniently is read, but outside ISO a string or the other kind of list will do.
func (f Form) readLeniently(list Word) bool {
	switch {
	case vm.ISO:
		return f.read(list)
	case list.IsString():
		buffer.Truncate(0)
		Append(&buffer, vm.StringText(list))
		return true
	}
	return listForm(list).read(list)
}

// IsCode reports whether t is the code of a Unicode character.
func IsCode(t Word) bool {
	return t.IsInt() && uint64(t.Int()) <= utf8.MaxRune && utf8.ValidRune(rune(t.Int()))
}

func mustCode(t Word) rune {
	if !IsCode(t) {
		if vm.ISO {
			vm.RepresentationError("character_code")
		}
		vm.TypeError("character_code", t)
	}
	return rune(t.Int())
}

func mustChar(t Word) rune {
	if !t.IsAtom() || vm.CharCount(t) != 1 {
		vm.Expected("character", t)
	}
	return firstChar(vm.AtomText(t))
}

func firstChar(s string) rune {
	c, _ := utf8.DecodeRuneInString(s)
	return c
}
