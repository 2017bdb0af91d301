package text

import (
	"unicode"
	"unicode/utf8"

	"github.com/plwasm/plwasm/internal/rtwasm/kernel/syntax"
	"github.com/plwasm/plwasm/internal/rtwasm/kernel/vm"
)

func init() {
	vm.Define2("atom_length", atomLength)
	vm.Define2("string_length", stringLength)
	vm.Define2("atom_chars", atomChars)
	vm.Define2("atom_codes", atomCodes)
	vm.Define2("string_chars", stringChars)
	vm.Define2("string_codes", stringCodes)
	vm.Define2("char_code", charCode)
	vm.Define2("number_chars", numberChars)
	vm.Define2("number_codes", numberCodes)
	vm.Define2("atom_number", atomNumber)
	vm.Define2("number_string", numberString)
	vm.Define2("name", name)
	vm.Define2("atom_string", atomString)
	vm.Define2("string_to_atom", stringToAtom)
	vm.Define2("text_to_string", textToString)
	vm.Define2("upcase_atom", upcaseAtom)
	vm.Define2("downcase_atom", downcaseAtom)
	vm.Define2("string_upper", stringUpper)
	vm.Define2("string_lower", stringLower)
}

// atomLength is atom_length(+Text, ?Length): the number of characters in Text.
func atomLength(t, length Word) bool {
	if vm.ISO {
		vm.MustAtom(t)
		if !length.IsVar() {
			vm.MustCount(length)
		}
	}
	if t.IsAtom() {
		return unifyLength(t, length)
	}
	return stringLength(t, length)
}

// stringLength is string_length(+Text, ?Length): the number of characters in Text.
func stringLength(t, length Word) bool { return unifyLength(ofAny(t), length) }

func unifyLength(text, length Word) bool {
	if !length.IsVar() {
		vm.MustInt(length)
	}
	return vm.Unify(length, vm.Int(int64(vm.CharCount(text))))
}

// atomChars is atom_chars(?Atom, ?Chars): Chars lists the characters of Atom.
func atomChars(atom, list Word) bool { return spell(atom, AsAtom, list, AsChars) }

// atomCodes is atom_codes(?Atom, ?Codes): Codes lists the character codes of Atom.
func atomCodes(atom, list Word) bool { return spell(atom, AsAtom, list, AsCodes) }

// stringChars is string_chars(?String, ?Chars): Chars lists the characters of String.
func stringChars(s, list Word) bool { return spell(s, AsString, list, AsChars) }

// stringCodes is string_codes(?String, ?Codes): Codes lists the character codes of String.
func stringCodes(s, list Word) bool { return spell(s, AsString, list, AsCodes) }

// spell relates an atom or a string to the list of its characters.
func spell(whole Word, form Form, list Word, elements Form) bool {
	if whole.IsVar() {
		if !elements.readLeniently(list) {
			vm.InstantiationError()
		}
		return vm.Unify(whole, form.Make(buffered()))
	}
	s := vm.Text(form.of(whole))
	if vm.ISO {
		elements.read(list)
	} else if list.IsString() {
		return vm.SameText(vm.StringText(list), s)
	} else if vm.IsCons(list) && !list.Arg(0).IsVar() {
		elements = listForm(list)
	}
	return vm.Unify(list, elements.Make(s))
}

// of returns the text of an argument of a built-in that makes this form.
func (f Form) of(t Word) Word {
	if f == AsAtom {
		return ofAtom(t)
	}
	return ofAny(t)
}

// charCode is char_code(?Char, ?Code): Code is the Unicode code point of Char.
func charCode(char, code Word) bool {
	if !char.IsVar() || code.IsVar() {
		c := mustChar(char)
		if code.IsVar() {
			return vm.Unify(code, vm.Int(int64(c)))
		}
	}
	vm.MustInt(code)
	return vm.Unify(char, vm.CharAtom(mustCode(code)))
}

// numberChars is number_chars(?Number, ?Chars): Chars spells Number. Text that
// is no number is a syntax error.
func numberChars(number, list Word) bool { return spellNumber(number, list, AsChars) }

// numberCodes is number_codes(?Number, ?Codes): like number_chars/2, with codes.
func numberCodes(number, list Word) bool { return spellNumber(number, list, AsCodes) }

func spellNumber(number, list Word, elements Form) bool {
	complete := elements.readLeniently(list)
	if !complete || !number.IsVar() {
		mustNumber(number)
	}
	if !complete {
		return vm.Unify(list, elements.Make(vm.Text(ofAny(number))))
	}
	value, ok := syntax.ParseNumber(buffered())
	if !ok {
		vm.ThrowError(vm.Term1("syntax_error", vm.Atom("illegal_number")))
	}
	return vm.Unify(number, value)
}

func mustNumber(t Word) Word {
	if !t.IsNumber() {
		vm.Expected("number", t)
	}
	return t
}

// parseBareNumber reads a number that has no layout before it or after its sign.
func parseBareNumber(s string) (Word, bool) {
	digits := s
	if len(s) > 0 && (s[0] == '-' || s[0] == '+') {
		digits = s[1:]
	}
	if len(digits) == 0 || !isDigit(rune(digits[0])) {
		return 0, false
	}
	return syntax.ParseNumber(s)
}

// atomNumber is atom_number(?Atom, ?Number): Atom spells Number. It fails if
// Atom spells no number.
func atomNumber(atom, number Word) bool {
	if atom.IsVar() {
		return AsAtom.unify(atom, vm.Text(ofAny(mustNumber(number))))
	}
	if !isText(atom) {
		vm.TypeError("atom", atom)
	}
	value, ok := parseBareNumber(vm.Text(atom))
	return ok && vm.Unify(number, value)
}

// numberString is number_string(?Number, ?String): String spells Number. It fails
// if String spells no number.
func numberString(number, s Word) bool {
	if s.IsVar() {
		return AsString.unify(s, vm.Text(ofAny(mustNumber(number))))
	}
	value, ok := parseBareNumber(Of(s))
	return ok && vm.Unify(number, value)
}

// name is name(?Atomic, ?Codes): like atom_codes/2, but Codes that spell a
// number give that number.
func name(atomic, codes Word) bool {
	if !atomic.IsVar() {
		return spell(ofAtomic(atomic, "atomic"), AsString, codes, AsCodes)
	}
	if !AsCodes.readLeniently(codes) {
		vm.InstantiationError()
	}
	if value, ok := parseBareNumber(buffered()); ok {
		return vm.Unify(atomic, value)
	}
	return vm.Unify(atomic, vm.Intern(buffered()))
}

// atomString is atom_string(?Atom, ?String): Atom and String have the same text.
func atomString(atom, s Word) bool {
	switch {
	case atom.IsVar():
		return AsAtom.unify(atom, vm.Text(ofAny(s)))
	case atom.IsAtom():
		return AsString.unify(s, vm.AtomText(atom))
	}
	return AsString.unify(s, vm.Text(ofAny(atom)))
}

// stringToAtom is string_to_atom(?String, ?Atom): atom_string/2 the other way round.
func stringToAtom(s, atom Word) bool { return atomString(atom, s) }

// textToString is text_to_string(+Text, -String): String has the text of an
// atom, a string, or a list of codes or characters.
func textToString(t, s Word) bool { return vm.Unify(s, vm.NewString(Of(t))) }

// upcaseAtom is upcase_atom(+Text, -Upper): the atom Upper is Text in upper case.
func upcaseAtom(t, upper Word) bool { return AsAtom.unify(upper, inCase(unicode.UpperCase, t)) }

// downcaseAtom is downcase_atom(+Text, -Lower): the atom Lower is Text in lower case.
func downcaseAtom(t, lower Word) bool { return AsAtom.unify(lower, inCase(unicode.LowerCase, t)) }

// stringUpper is string_upper(+Text, -Upper): the string Upper is Text in upper case.
func stringUpper(t, upper Word) bool { return AsString.unify(upper, inCase(unicode.UpperCase, t)) }

// stringLower is string_lower(+Text, -Lower): the string Lower is Text in lower case.
func stringLower(t, lower Word) bool { return AsString.unify(lower, inCase(unicode.LowerCase, t)) }

func inCase(letterCase int, t Word) string {
	s := vm.Text(ofAtomic(t, "atomic"))
	first := byte('A')
	if letterCase == unicode.UpperCase {
		first = 'a'
	}
	buffer.Truncate(0)
	vm.CheckPoints(int32(len(s)>>4) + 1)
	n := 0
	for plain := buffer.Extend(len(s)); n < len(s) && s[n] < utf8.RuneSelf; n++ {
		c := s[n]
		if c-first < 26 {
			c ^= 'a' - 'A'
		}
		plain[n] = c
	}
	buffer.Truncate(n)
	for _, c := range s[n:] {
		if letterCase == unicode.UpperCase {
			AppendChar(&buffer, unicode.ToUpper(c))
		} else {
			AppendChar(&buffer, unicode.ToLower(c))
		}
	}
	return buffered()
}
