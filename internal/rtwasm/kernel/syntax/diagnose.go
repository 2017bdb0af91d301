package syntax

import (
	"unicode/utf8"

	"github.com/plwasm/plwasm/internal/rtwasm/kernel/vm"
	"github.com/plwasm/plwasm/internal/wasmgen/mem"
)

// The functions here choose the cause and place to report when the parser
// meets a token that cannot come next. library(system/syntax_errors) has the wording.

func init() { vm.Define1("$syntax_suspects", syntaxSuspects) }

// suspects holds the names on either side of the latest error, as one of them may
// have been meant as an operator. They are text, since their atoms may be collected.
var suspects [2]struct {
	text   [24]byte
	length int
}

// syntaxSuspects is '$syntax_suspects'(-Names): the short names that stood on either
// side of the latest syntax error, the later one first.
func syntaxSuspects(names Word) bool {
	list := vm.Nil()
	for i := range suspects {
		if s := &suspects[i]; s.length != 0 {
			list = vm.Cons(vm.Intern(mem.String(s.text[:s.length])), list)
		}
	}
	return vm.Unify(names, list)
}

func suspect(side int, name Word) {
	if s := &suspects[side]; name.IsAtom() && len(vm.AtomText(name)) <= len(s.text) {
		s.length = copy(s.text[:], vm.AtomText(name))
	}
}

func fail(what Word, at int) {
	suspects[0].length, suspects[1].length = 0, 0
	if firstSpill >= 0 && firstSpill <= at {
		what, at = unclosedQuote(charAt(firstSpill)), firstSpill
	}
	failure.what, failure.at = what, at
}

func failWantingOperand() {
	switch top := frames.Last(); {
	case current.kind == badToken:
		fail(current.value, current.start)
	case current.kind == endOfInput:
		fail(vm.Atom("end_of_file"), previousEnd)
	case current.kind == fullStop:
		fail(vm.Atom("end_of_clause"), current.start)
	case top.construct >= inPrefix && top.name != vm.Atom(","):
		fail(vm.Atom("operator_balance"), current.start)
	default:
		fail(vm.Term1("cannot_start_term", current.value), current.start)
	}
}

// failAfterOperand explains a token that neither continues the operand nor closes top.
func failAfterOperand(top *frame) {
	nested := top.construct != inClause
	switch odd := oddCharacter(); {
	case current.kind == badToken:
		fail(current.value, current.start)
	case odd >= 0:
		fail(vm.Term1("odd_character", vm.Int(int64(charAt(odd)))), odd)
	case current.isLast() && nested:
		fail(vm.Term1("unclosed_bracket", vm.CharAtom(charAt(top.start))), top.start)
	case current.isLast():
		fail(vm.Atom("missing_full_stop"), previousEnd)
	case current.kind == ')', current.kind == ']', current.kind == '}':
		fail(vm.Term1("unmatched_bracket", current.value), current.start)
	case top.construct == inListTail && (current.kind == ',' || current.kind == '|'):
		fail(vm.Atom("list_rest"), current.start)
	case !nested && charAt(current.start-1) == '\n':
		fail(vm.Atom("missing_full_stop"), previousEnd)
	case current.value == vm.Atom(".") && !current.quoted:
		fail(vm.Atom("full_stop_needs_layout"), current.start)
	case !followsOperands(&current):
		fail(vm.Atom("operator_expected"), current.start)
	case operandPriority == operatorAtomPriority:
		fail(vm.Atom("operator_as_operand"), previousEnd-1)
	default:
		fail(vm.Atom("operator_clash"), current.start)
	}
	if !current.isLast() && !followsOperands(&current) {
		suspect(0, previousValue)
		suspect(1, current.value)
	}
}

// oddCharacter returns the offset of a character that looks like nothing, or like
// an operator that it is not, in or between the last two tokens. Or -1.
func oddCharacter() int {
	from, to := previousEnd, current.start
	if previousValue.IsAtom() && !operatorsOf(reading.module, previousValue).exist() {
		for from > 0 && classOf(charAt(from-1)) == symbol {
			from--
		}
	}
	if current.kind == nameToken && !current.quoted && !followsOperands(&current) {
		to = current.end
	}
	for offset := from; offset < to; offset++ {
		c, between := charAt(offset), offset >= previousEnd && offset < current.start
		if between && (c == zeroWidth || c == byteOrderMark) && offset == previousEnd ||
			!between && c >= utf8.RuneSelf && classOf(c) == symbol {
			return offset
		}
	}
	return -1
}

// followsOperands reports whether t is an infix or postfix operator.
func followsOperands(t *token) bool {
	if t.kind != nameToken && t.kind != '|' {
		return false
	}
	ops := operatorsOf(reading.module, t.value)
	return ops.infix|ops.postfix != 0
}
