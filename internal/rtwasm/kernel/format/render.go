package format

import (
	"unicode/utf8"

	"github.com/plwasm/plwasm/internal/rtwasm/kernel/arith"
	"github.com/plwasm/plwasm/internal/rtwasm/kernel/syntax"
	"github.com/plwasm/plwasm/internal/rtwasm/kernel/text"
	"github.com/plwasm/plwasm/internal/rtwasm/kernel/vm"
)

// render appends an argument as the directive says.
func (d directive) render(arg Word) {
	switch d.letter {
	case 'w', 'q':
		syntax.AppendTerm(&out, arg, syntax.Options{Quoted: d.letter == 'q', NumberVars: true, Beyond: running.beyond})
	case 'k':
		syntax.AppendTerm(&out, arg, syntax.AsCanonical(syntax.Options{Beyond: running.beyond}))
	case 'a':
		d.check(arg, arg.IsAtomic())
		if arg.IsAtom() || arg.IsString() {
			text.Append(&out, vm.Text(arg))
		} else {
			syntax.AppendTerm(&out, arg, syntax.Options{})
		}
	case 's':
		d.check(arg, arg.IsAtom() || arg.IsString() || vm.IsCons(arg))
		text.Append(&out, text.Of(arg))
	case 'c':
		repeat(d.char(arg), d.countOr(1))
	case 'd':
		appendDecimal(d.integer(arg), d.countOr(0), 0)
	case 'D':
		appendDecimal(d.integer(arg), d.countOr(0), ',')
	case 'I':
		start := appendDigits(d.integer(arg))
		group(start, out.Len(), d.countOr(3), '_')
	case 'r', 'R':
		radix := d.countOr(8)
		if radix < 2 || radix > 36 {
			vm.DomainError("radix", vm.Int(int64(radix)))
		}
		arith.AppendRadix(&out, d.integer(arg), radix, d.letter == 'R')
	case 'f':
		arith.AppendFixed(&out, arith.Eval(arg), d.countOr(6))
	default:
		arith.AppendFloat(&out, arith.ToFloat(arith.Eval(arg)), byte(d.letter), d.countOr(6))
	}
}

// check throws unless arg suits the directive.
func (d directive) check(arg Word, suits bool) {
	if !suits {
		vm.ThrowError(vm.Term2("format_argument_type", vm.CharAtom(d.letter), arg))
	}
}

func (d directive) char(arg Word) rune {
	d.check(arg, text.IsCode(arg))
	return rune(arg.Int())
}

func (d directive) integer(arg Word) Word {
	value := arith.Eval(arg)
	d.check(arg, value.IsInteger())
	return value
}

// appendDigits appends an integer, and returns the offset of its first digit.
func appendDigits(n Word) int {
	start := out.Len()
	arith.AppendNumber(&out, n)
	if arith.IsNegative(n) {
		start++
	}
	return start
}

// appendDecimal appends an integer with a point before its last digits, and a
// separator, unless that is 0, between its thousands.
func appendDecimal(n Word, decimals int, separator byte) {
	start := appendDigits(n)
	if decimals > 0 {
		if digits := out.Len() - start; digits <= decimals {
			insert(start, '0', decimals-digits+1)
		}
		insert(out.Len()-decimals, '.', 1)
		decimals++
	}
	if separator != 0 {
		group(start, out.Len()-decimals, 3, separator)
	}
}

// group divides the digits between two offsets into groups, from the right.
func group(start, end, size int, separator byte) {
	if size == 0 {
		return
	}
	separators := (end - start - 1) / size
	insert(end, rune(separator), separators)
	for bytes := out.Items(); separators > 0; separators-- {
		end -= size
		copy(bytes[end+separators:], bytes[end:end+size])
		bytes[end+separators-1] = separator
	}
}

func repeat(c rune, count int) { insert(out.Len(), c, count) }

// insert puts copies of c into the text at an offset.
func insert(at int, c rune, count int) {
	width := utf8.RuneLen(c)
	size := int(min(int64(count)*int64(width), maxCount))
	out.Extend(size)
	bytes := out.Items()[at:]
	if len(bytes) > size {
		copy(bytes[size:], bytes)
	}
	for i := 0; i < size; i += width {
		vm.CheckPoint()
		utf8.EncodeRune(bytes[i:], c)
	}
}
