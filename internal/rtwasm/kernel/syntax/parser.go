package syntax

import (
	"github.com/plwasm/plwasm/internal/rtwasm/kernel/arena"
	"github.com/plwasm/plwasm/internal/rtwasm/kernel/arith"
	"github.com/plwasm/plwasm/internal/rtwasm/kernel/vm"
	"github.com/plwasm/plwasm/internal/wasmgen/mem"
)

// The parser is a recursive descent whose stack is a vector. It alternates
// between wanting an operand and having one. A construct that needs another
// term inside it waits in a frame. At the c of
//
//	f(a, - b + c)
//
// the frames are: the clause, the arguments of f (a is in vm.Work), and + with
// its left operand -b.

// construct is what a frame is waiting to finish.
type construct uint8

const (
	inClause construct = iota
	inParentheses
	inBraces
	inArguments
	inList
	inListTail
	inPrefix
	inInfix
)

type frame struct {
	name      Word
	base      int   // where its finished parts start in vm.Work
	start     int   // the offset of its opening token
	priority  int16 // of the finished term
	limit     int16 // the highest priority of the term that it waits for
	construct construct
	enclosure construct // the nearest construct that is not an operator
}

// operatorAtomPriority is the priority of an atom that is an operator (6.3.1.3).
const operatorAtomPriority = maxPriority + 1

var (
	frames arena.Vector[frame]

	// The next three tokens. Nothing past the last one of the clause is scanned.
	current, second, third token

	// The value of the token before current, and the offset after it.
	previousValue Word
	previousEnd   int

	// operand is the term in hand, or 0 while one is wanted.
	operand         Word
	operandPriority int

	// failure is the first syntax error: what is wrong, or 0, and at what offset.
	failure struct {
		what Word
		at   int
	}
)

func init() { frames.Scratch() }

func advance() {
	previousValue, previousEnd = current.value, current.end
	current, second = second, third
	if !third.isLast() {
		scan(&third)
	}
}

// parse reads a term and its full stop from the source. It returns end_of_file
// when there is none. On an error it sets failure, and skips to the full stop.
func parse() (term Word, start int) {
	variables.Truncate(0)
	frames.Truncate(0)
	comments.Truncate(0)
	startLocator()
	failure.what, firstSpill, operand, third.kind = 0, -1, 0, nameToken
	for range 3 {
		advance()
	}
	start = current.start
	if current.kind == endOfInput {
		return vm.Atom("end_of_file"), start
	}
	base := vm.Work.Len()
	enter(inClause, 0, maxPriority)
	for frames.Len() > 0 && failure.what == 0 {
		if reading.layout != noLayout {
			stepAndLocate()
		} else {
			parseStep()
		}
	}
	vm.Work.Truncate(base)
	for !current.isLast() {
		advance()
	}
	return operand, start
}

func parseStep() {
	if operand == 0 {
		parseOperand()
	} else if !parseOperator() {
		finishFrame()
	}
}

// enter starts a construct that is not an operator.
func enter(what construct, name Word, limit int) {
	frames.Push(frame{
		name: name, base: vm.Work.Len(), start: current.start,
		limit: int16(limit), construct: what, enclosure: what,
	})
}

// enterOperator starts waiting for the right operand of the current token.
func enterOperator(what construct, priority, limit int) {
	frames.Push(frame{
		name: current.value, priority: int16(priority), limit: int16(limit),
		construct: what, enclosure: frames.Last().enclosure,
	})
	operand = 0
	advance()
}

func elementLimit() int {
	if reading.strict {
		return argumentPriority
	}
	return maxPriority
}

// take makes term the operand, and passes its last token.
func take(term Word) {
	operand, operandPriority = term, 0
	advance()
}

func parseOperand() {
	switch current.kind {
	case nameToken:
		parseName()
	case variableToken:
		if bracesFollow() {
			parseBraces(current.value)
		} else {
			take(current.value)
		}
	case numberToken, textToken:
		take(current.value)
	case '(':
		enter(inParentheses, 0, maxPriority)
		advance()
	case '[':
		parseBracket(']', vm.Nil(), inList, elementLimit())
	case '{':
		parseBracket('}', vm.Atom("{}"), inBraces, maxPriority)
	default:
		failWantingOperand()
	}
}

func parseBracket(closer kind, empty Word, what construct, limit int) {
	if second.kind == closer {
		advance()
		current.value = empty
		parseName()
		return
	}
	enter(what, 0, limit)
	advance()
}

func bracesFollow() bool { return reading.extensions != nil && second.kind == '{' && second.adjacent }

// parseBraces reads the braces after a variable or a name.
func parseBraces(subject Word) {
	advance()
	if second.kind == '}' {
		advance()
		take(vm.Term2("$with", subject, vm.Atom("{}")))
		return
	}
	enter(inBraces, subject, maxPriority)
	advance()
}

func parseName() {
	name := current.value
	switch {
	case second.opensArguments():
		advance()
		if second.kind == ')' && !reading.strict {
			advance()
			take(vm.NewCompound(name, 0))
			return
		}
		enter(inArguments, name, elementLimit())
		advance()
	case bracesFollow() && operatorsOf(reading.module, name).prefix == 0:
		parseBraces(name)
	case current.negates(&second):
		advance()
		take(arith.Negate(current.value))
	default:
		parseAtomOrPrefix(name, operatorsOf(reading.module, name))
	}
}

// negates reports whether the name t is the sign of a number that comes next (6.3.4.1).
func (t *token) negates(next *token) bool {
	return t.value == vm.Atom("-") && next.kind == numberToken && (reading.strict || next.adjacent && !t.quoted)
}

func parseAtomOrPrefix(name Word, ops operators) {
	if op := ops.prefix; op != 0 && operandFollows(op) {
		// The default dialect takes X = \+ a, by lowering the operator to fit.
		limit := int(frames.Last().limit)
		if op.priority() > limit && reading.strict {
			fail(vm.Atom("operator_clash"), current.start)
		}
		enterOperator(inPrefix, min(op.priority(), limit), min(op.right(), limit))
		return
	}
	take(name)
	if reading.strict && ops.exist() && (ops.prefix|ops.infix|ops.postfix)&nonStandard == 0 {
		operandPriority = operatorAtomPriority
	}
}

func (t *token) startsTerm() bool {
	return t.kind <= badToken || t.kind == '(' || t.kind == '[' || t.kind == '{'
}

// operandFollows reports whether the current token, a prefix operator, has an
// operand. In - = x it has none, and in - = and dynamic mod/2 it has.
func operandFollows(op operator) bool {
	if second.kind != nameToken || !third.startsTerm() || third.opensArguments() || second.negates(&third) {
		return second.startsTerm()
	}
	ops := operatorsOf(reading.module, second.value)
	return ops.infix == 0 || ops.prefix != 0 || op.priority() > ops.infix.left() && thirdIsInfix()
}

// thirdIsInfix reports whether the third token can only be an operator between two operands.
func thirdIsInfix() bool {
	if third.kind != nameToken || peek(0) == '(' {
		return false
	}
	ops, end := operatorsOf(reading.module, third.value), cursor
	skipLayout()
	c := peek(0)
	ends := c == endOfText || c == '.' || classOf(c) == punctuation && c != '(' && c != '[' && c != '{'
	cursor = end
	return ops.infix != 0 && ops.prefix == 0 && !ends
}

// parseOperator takes an infix or postfix operator, if one fits after the operand.
func parseOperator() bool {
	top := frames.Last()
	switch current.kind {
	case nameToken:
		if current.value == vm.Atom(",") || current.value == vm.Atom("|") {
			return false // quoted, these are plain atoms
		}
	case ',':
		if top.enclosure >= inArguments {
			return false
		}
	case '|':
		if top.enclosure >= inList {
			return false
		}
	default:
		return false
	}
	ops := operatorsOf(reading.module, current.value)
	if op := ops.infix; fits(op) && (ops.postfix == 0 || second.startsTerm()) {
		vm.Work.Push(operand)
		enterOperator(inInfix, op.priority(), op.right())
		return true
	}
	if op := ops.postfix; fits(op) {
		take(unary(current.value, operand))
		operandPriority = op.priority()
		return true
	}
	return false
}

func fits(op operator) bool {
	return op != 0 && op.priority() <= int(frames.Last().limit) && operandPriority <= op.left()
}

func unary(name, argument Word) Word {
	t := vm.NewCompound(name, 1)
	*t.ArgCell(0) = argument
	return t
}

// finishFrame gives the operand to the innermost construct.
func finishFrame() {
	top := frames.Last()
	if top.construct >= inPrefix {
		finishOperator(top)
		return
	}
	if current.kind == closerOf(top.construct) || top.construct == inClause && current.kind == endOfInput && source.stream == nil {
		closeFrame(top)
		return
	}
	switch {
	case current.kind == '|' && top.construct == inList:
		top.construct = inListTail
	case current.kind == ',' && (top.construct == inList || top.construct == inArguments):
	default:
		failAfterOperand(top)
		return
	}
	vm.Work.Push(operand)
	operand = 0
	advance()
}

func finishOperator(top *frame) {
	if operandPriority == operatorAtomPriority {
		fail(vm.Atom("operator_as_operand"), previousEnd-1)
	}
	if top.construct == inPrefix {
		operand = unary(top.name, operand)
	} else {
		t := vm.NewCompound(top.name, 2)
		*t.ArgCell(0), *t.ArgCell(1) = vm.Work.Pop(), operand
		operand = t
	}
	operandPriority = int(top.priority)
	frames.Truncate(frames.Len() - 1)
}

func closerOf(what construct) kind {
	switch what {
	case inParentheses, inArguments:
		return ')'
	case inBraces:
		return '}'
	case inList, inListTail:
		return ']'
	}
	return fullStop
}

func closeFrame(top *frame) {
	term, parts := operand, vm.Work.Items()[top.base:]
	switch top.construct {
	case inBraces:
		if term = vm.Term1("{}", term); top.name != 0 {
			term = vm.Term2("$with", top.name, term)
		}
	case inArguments:
		term = vm.NewCompound(top.name, len(parts)+1)
		vm.CopyCells(term.Addr(), mem.SliceAddr(parts), uint32(len(parts)))
		*term.ArgCell(len(parts)) = operand
	case inList:
		term = vm.ListOf(parts, vm.Cons(term, vm.Nil()))
	case inListTail:
		term = vm.ListOf(parts, term)
	}
	vm.Work.Truncate(top.base)
	frames.Truncate(frames.Len() - 1)
	take(term)
}
