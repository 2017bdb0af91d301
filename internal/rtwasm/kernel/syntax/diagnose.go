package syntax

import "github.com/plwasm/plwasm/internal/rtwasm/kernel/vm"

// The functions here choose the cause and place to report when the parser
// meets a token that cannot come next. lib/system/syntax.pl has the wording.

func fail(what Word, at int) {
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
	switch {
	case current.kind == badToken:
		fail(current.value, current.start)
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
}

// followsOperands reports whether t is an infix or postfix operator.
func followsOperands(t *token) bool {
	if t.kind != nameToken && t.kind != '|' {
		return false
	}
	ops := operatorsOf(reading.module, t.value)
	return ops.infix|ops.postfix != 0
}
