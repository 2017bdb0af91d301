package syntax

import (
	"math"

	"github.com/plwasm/plwasm/internal/rtwasm/kernel/arith"
	"github.com/plwasm/plwasm/internal/rtwasm/kernel/vm"
)

// ParseNumber returns the number that text spells, which may have layout and a
// sign before it, and nothing after it.
func ParseNumber(text string) (number Word, ok bool) {
	if number = plainNumber(text); number != 0 {
		return number, true
	}
	reading = dialect{module: vm.Atom("system"), strict: vm.ISO}
	openText(text)
	skipLayout()
	sign := peek(0)
	if sign == '-' || sign == '+' && !reading.strict {
		cursor++
		if reading.strict && classOf(peek(0)) != symbol { // -/**/ is one name
			skipLayout()
		}
	}
	if !isDigit(peek(0)) {
		return 0, false
	}
	var t token
	spelling.Truncate(0)
	scanNumber(&t)
	if t.kind != numberToken || peek(0) != endOfText {
		return 0, false
	}
	if sign == '-' {
		return arith.Negate(t.value), true
	}
	return t.value, true
}

// plainNumber reads digits with an optional fraction, which needs no lexer. For other text it returns 0.
func plainNumber(text string) Word {
	points := 0
	for i := range len(text) {
		if text[i]-'0' > 9 {
			if points++; text[i] != '.' || i == len(text)-1 {
				return 0
			}
		}
	}
	if points == 0 && text != "" {
		return arith.ParseInteger(text, 10)
	}
	if f, ok := arith.ParseFloat(text); ok {
		return vm.NewFloat(f)
	}
	return 0
}

// scanNumber reads the longest number at the cursor. So 0xg is 0 and then xg.
func scanNumber(t *token) {
	t.kind = numberToken
	if peek(0) == '0' {
		if peek(1) == '\'' && scanCharacterCode(t) {
			return
		}
		if radix := radixOfLetter(peek(1)); digitValue(peek(2)) < radix {
			cursor += 2
			t.value = scanInteger(radix)
			return
		}
	}
	t.value = scanInteger(10)
	switch c := peek(0); {
	case c == '.' && isDigit(peek(1)):
		scanFloat(t)
	case reading.strict:
	case exponentPrefix() > 0:
		scanFloat(t)
	case (c == '\'' || roleOf(c) == roleRadix) && isRadix(t.value) && digitValue(peek(1)) < int(t.value.Int()):
		cursor++
		t.value = scanInteger(int(t.value.Int()))
	case c == 'r' && isDigit(peek(1)):
		cursor++
		if denominator := scanInteger(10); denominator == vm.Int(0) {
			t.reject(vm.Atom("illegal_number"))
		} else {
			t.value = arith.NewRational(t.value, denominator)
		}
	}
}

func isRadix(w Word) bool { return w.IsInt() && w.Int() >= 2 && w.Int() <= 36 }

func radixOfLetter(c rune) int {
	switch c {
	case 'b':
		return 2
	case 'o':
		return 8
	case 'x':
		return 16
	}
	return 0
}

// scanCharacterCode reads 0'c, unless the quote starts a quoted name instead.
func scanCharacterCode(t *token) bool {
	c := charAt(cursor + 2)
	switch {
	case c == '\'' && charAt(cursor+3) == '\'':
		cursor += 4
	case c == endOfText, c == '\\' && charAt(cursor+3) == '\n', reading.strict && (c == '\'' || c < ' '):
		return false
	case c == '\\':
		cursor += 3
		var fault Word
		if c, fault = scanEscape(); c == noCharacter {
			if fault == 0 {
				fault = vm.Atom("illegal_number")
			}
			t.reject(fault)
			return true
		}
	default:
		cursor += 3
	}
	t.value = vm.Int(int64(c))
	return true
}

// scanInteger reads digits, and leaves them in spelling.
func scanInteger(radix int) Word {
	const surelySmall = 11 // digits, in any radix
	spelling.Truncate(0)
	var value int64
	for more := true; more; more = !reading.strict && skipGroupSeparator(radix) {
		for c := peek(0); digitValue(c) < radix; c = peek(0) {
			value = value*int64(radix) + int64(digitValue(c))
			spelling.Push(byte(c))
			cursor++
		}
	}
	if spelling.Len() <= surelySmall {
		return vm.Int(value)
	}
	return arith.ParseInteger(spelled(), radix)
}

// skipGroupSeparator passes the gap in 1_000, which may hold layout, or in 1 000.
func skipGroupSeparator(radix int) bool {
	gap := 1
	switch peek(0) {
	case '_':
		for classOf(peek(gap)) == blank {
			gap++
		}
		if digitValue(peek(gap)) >= radix {
			return false
		}
	case ' ':
		if radix != 10 || !isDigit(peek(1)) || !isDigit(peek(2)) || !isDigit(peek(3)) || isDigit(peek(4)) {
			return false
		}
	default:
		return false
	}
	cursor += gap
	return true
}

// exponentPrefix returns the length of the e and sign before an exponent's digits, or 0.
func exponentPrefix() int {
	if peek(0)|0x20 != 'e' {
		return 0
	}
	length := 1
	if peek(1) == '+' || peek(1) == '-' {
		length++
	}
	if !isDigit(peek(length)) {
		return 0
	}
	return length
}

// scanFloat reads what follows the whole part of a float.
func scanFloat(t *token) {
	if peek(0) == '.' {
		spellDigitsAfter(1)
		if !reading.strict && scanSpecialFloat(t) {
			return
		}
	}
	if length := exponentPrefix(); length > 0 {
		spellDigitsAfter(length)
	}
	if f, ok := arith.ParseFloat(spelled()); ok && f <= math.MaxFloat64 {
		t.value = vm.NewFloat(f)
	} else {
		t.reject(vm.Atom("float_overflow"))
	}
}

func spellDigitsAfter(prefixLength int) {
	for end := cursor + prefixLength; cursor < end || isDigit(peek(0)); cursor++ {
		spelling.Push(byte(peek(0)))
	}
}

func scanSpecialFloat(t *token) bool {
	switch {
	case spelled() == "1.0" && skipWord("Inf"):
		t.value = vm.NewFloat(math.Inf(1))
	case spelled() == "1.5" && skipWord("NaN"):
		t.value = vm.NewFloat(math.NaN())
	default:
		return false
	}
	return true
}

func skipWord(word string) bool {
	for i := range len(word) {
		if peek(i) != rune(word[i]) {
			return false
		}
	}
	cursor += len(word)
	return true
}
