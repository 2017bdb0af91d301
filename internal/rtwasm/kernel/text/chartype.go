package text

import (
	"unicode"
	"unicode/utf8"

	"github.com/plwasm/plwasm/internal/rtwasm/kernel/syntax"
	"github.com/plwasm/plwasm/internal/rtwasm/kernel/vm"
)

func init() {
	vm.Define2("$char_type", charType)
	vm.Define2("$code_type", codeType)
}

const (
	endOfFile rune = -1
	none      rune = -2
)

// charType is '$char_type'(?Char, +Type): the deterministic modes of char_type/2.
func charType(char, kind Word) bool { return AsChars.hasType(char, kind) }

// codeType is '$code_type'(?Code, +Type): the deterministic modes of code_type/2.
func codeType(code, kind Word) bool { return AsCodes.hasType(code, kind) }

func (f Form) hasType(char, kind Word) bool {
	switch {
	case kind.IsVar():
		vm.InstantiationError()
	case char.IsVar() && kind == vm.Atom("end_of_file") && f == AsCodes:
		return vm.Unify(char, vm.Int(int64(endOfFile)))
	case char.IsVar() && kind == vm.Atom("end_of_file"):
		return vm.Unify(char, kind)
	case char.IsVar():
		c := charWith(kind)
		return c != none && vm.Unify(char, f.element(c))
	}
	c := anyChar(char)
	if c < 0 {
		return c == endOfFile && kind == vm.Atom("end_of_file")
	}
	if !kind.IsCompound() {
		return inClass(c, kind)
	}
	value, arg := valueOf(c, kind), kind.Arg(0)
	switch {
	case value == none:
		return false
	case vm.Is(kind, "digit", 1) || vm.Is(kind, "xdigit", 1):
		return vm.Unify(arg, vm.Int(int64(value)))
	case arg.IsVar():
		return vm.Unify(arg, f.element(value))
	}
	return anyChar(arg) == value || charWith(kind) == c
}

// anyChar accepts a character in any form, and the end of a file. A surrogate gives none.
func anyChar(t Word) rune {
	switch {
	case IsCode(t):
		return rune(t.Int())
	case t == vm.Int(int64(endOfFile)) || t == vm.Atom("end_of_file"):
		return endOfFile
	case t.IsInt() && uint64(t.Int()) <= utf8.MaxRune:
		return none
	case t.IsString() && vm.CharCount(t) == 1:
		return firstChar(vm.StringText(t))
	}
	return mustChar(t)
}

// valueOf returns the argument that a type such as upper(Lower) has for c, or none.
func valueOf(c rune, kind Word) rune {
	switch kind.Key() {
	case vm.Functor("upper", 1):
		return onlyIf(unicode.IsUpper(c), unicode.ToLower(c))
	case vm.Functor("lower", 1):
		return onlyIf(unicode.IsLower(c), unicode.ToUpper(c))
	case vm.Functor("to_upper", 1):
		return unicode.ToLower(c)
	case vm.Functor("to_lower", 1):
		return unicode.ToUpper(c)
	case vm.Functor("xdigit", 1):
		if lower := c | 0x20; lower >= 'a' && lower <= 'f' {
			return lower - 'a' + 10
		}
	case vm.Functor("digit", 1):
	default:
		vm.TypeError("char_type", kind)
	}
	return onlyIf(isDigit(c), c-'0')
}

// charWith is the inverse of valueOf: the character that has this ground type, or none.
func charWith(kind Word) rune {
	switch kind.Key() {
	case vm.Functor("digit", 1):
		return digitWith(kind.Arg(0), 10)
	case vm.Functor("xdigit", 1):
		return digitWith(kind.Arg(0), 16)
	case vm.Functor("upper", 1), vm.Functor("lower", 1), vm.Functor("to_upper", 1), vm.Functor("to_lower", 1):
	default:
		vm.TypeError("char_type", kind)
	}
	other := anyChar(kind.Arg(0))
	switch {
	case other < 0:
		return none
	case vm.Is(kind, "upper", 1):
		return onlyIf(unicode.IsLower(other), unicode.ToUpper(other))
	case vm.Is(kind, "lower", 1):
		return onlyIf(unicode.IsUpper(other), unicode.ToLower(other))
	case vm.Is(kind, "to_upper", 1):
		return unicode.ToUpper(other)
	}
	return unicode.ToLower(other)
}

func digitWith(weight Word, radix int64) rune {
	if n := vm.MustInt(weight); n >= 0 && n < radix {
		return rune("0123456789abcdef"[n])
	}
	return none
}

func onlyIf(condition bool, c rune) rune {
	if condition {
		return c
	}
	return none
}

func inClass(c rune, class Word) bool {
	switch class {
	case vm.Atom("alpha"):
		return isAlpha(c)
	case vm.Atom("digit"):
		return isDigit(c)
	case vm.Atom("space"):
		return isSpace(c)
	case vm.Atom("alnum"):
		return isAlpha(c) || isDigit(c)
	case vm.Atom("csym"):
		return isAlpha(c) || isDigit(c) || c == '_'
	case vm.Atom("csymf"):
		return isAlpha(c) || c == '_'
	case vm.Atom("upper"):
		return unicode.IsUpper(c)
	case vm.Atom("lower"):
		return unicode.IsLower(c)
	case vm.Atom("punct"):
		return isGraphic(c) && !isAlpha(c) && !isDigit(c)
	case vm.Atom("graph"):
		return isGraphic(c)
	case vm.Atom("print"):
		return isGraphic(c) || isSpace(c) && !isControl(c)
	case vm.Atom("cntrl"):
		return isControl(c)
	case vm.Atom("ascii"):
		return c < utf8.RuneSelf
	case vm.Atom("prolog_var_start"):
		return syntax.StartsVariable(c)
	case vm.Atom("prolog_atom_start"):
		return syntax.StartsName(c)
	case vm.Atom("prolog_identifier_continue"):
		return syntax.ContinuesName(c)
	case vm.Atom("prolog_symbol"):
		return syntax.IsSymbol(c)
	}
	return contains(membersOf(class), c)
}

// membersOf lists a class of few characters.
func membersOf(class Word) string {
	switch class {
	case vm.Atom("white"):
		return " \t"
	case vm.Atom("end_of_line"):
		return "\n\v\f\r"
	case vm.Atom("newline"):
		return "\n"
	case vm.Atom("period"):
		return ".!?"
	case vm.Atom("quote"):
		return "'\"`"
	case vm.Atom("paren"):
		return "()[]{}"
	case vm.Atom("end_of_file"):
	default:
		vm.TypeError("char_type", class)
	}
	return ""
}

// The classes below use only the Unicode tables that the reader needs anyway.

func isDigit(c rune) bool { return c >= '0' && c <= '9' }

func isAlpha(c rune) bool {
	return syntax.ContinuesName(c) && c != '_' && !isDigit(c)
}

func isControl(c rune) bool { return c < ' ' || c >= 0x7F && c < 0xA0 }

// isSpace leaves out the spaces that must not break a line, as C does.
func isSpace(c rune) bool { return unicode.IsSpace(c) && c != 0xA0 && c != 0x2007 && c != 0x202F }

func isGraphic(c rune) bool { return !isControl(c) && !isSpace(c) }
