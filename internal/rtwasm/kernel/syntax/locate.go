package syntax

import (
	"github.com/plwasm/plwasm/internal/rtwasm/kernel/arena"
	"github.com/plwasm/plwasm/internal/rtwasm/kernel/stream"
	"github.com/plwasm/plwasm/internal/rtwasm/kernel/vm"
)

// layoutForm says how to describe where the parts of a term stand. For p :- q(X):
//
//	byLines     at(1, 1, [at(1, 1, []), at(1, 6, [at(1, 8, [])])])
//	byOffsets   term_position(0, 9, 2, 4, [0-1, term_position(5, 9, 5, 6, [7-8])])
//
// In the first, each part has the line and the column where it starts, both from 1.
// The parts of a list are its elements, and parentheses are left out. The second
// is that of the option subterm_positions.
type layoutForm uint8

const (
	noLayout layoutForm = iota
	byLines
	byOffsets
)

// A spot is a place in the source.
type spot struct{ offset, line, column int }

// A part is a finished operand.
type part struct {
	layout Word
	start  spot
}

// An opening is the start of a construct.
type opening struct {
	start              spot
	nameStart, nameEnd int
	firstPart          int
}

// The locator watches the parser, and builds a term's layout beside it.
var locator struct {
	parts arena.Vector[part]
	open  arena.Vector[opening]
	at    spot // it only moves forward
}

func init() {
	locator.parts.Scratch()
	locator.open.Scratch()
	vm.Define4("$read_located", readLocated)
}

// readLocated is '$read_located'(+Stream, +Module, -Term, -Source): Source is VariableNames-Layout.
func readLocated(s, module, term, about Word) bool {
	reading = dialectOf(vm.MustAtom(module))
	reading.layout = byLines
	result, _ := parseStream(stream.Input(s))
	ok := vm.Unify(term, result) && vm.Unify(about, vm.Term2("-", namedVariables(everyName), wholeLayout()))
	closeStream()
	return ok
}

func startLocator() {
	locator.parts.Truncate(0)
	locator.open.Truncate(0)
	locator.at = spot{0, source.origin.Line, source.origin.Column + 1}
}

// wholeLayout returns the layout of the term just read.
func wholeLayout() Word {
	if locator.parts.Len() == 0 {
		return vm.Term2("-", offsetTerm(cursor), offsetTerm(cursor)) // end_of_file
	}
	return locator.parts.Last().layout
}

// The constructs that need no frame are told apart by these.
const (
	plainToken = inInfix + 1 + iota
	quotedText
)

func stepAndLocate() {
	depth, wanted, first := frames.Len(), operand == 0, current.kind
	enclosing := frames.Last().construct
	here := opening{spotAt(current.start), current.start, current.end, locator.parts.Len()}
	parseStep()
	switch {
	case failure.what != 0:
	case frames.Len() > depth && wanted:
		if top := frames.Last(); top.construct == inArguments {
			here.nameEnd = top.start
		}
		locator.open.Push(here)
	case frames.Len() > depth:
		locator.open.Push(here.afterOperand())
	case wanted && first == textToken:
		finishPart(here, quotedText)
	case wanted && operand.IsCompound():
		finishPart(here, inArguments)
	case wanted:
		finishPart(here, plainToken)
	case frames.Len() == depth && operand != 0:
		finishPart(here.afterOperand(), inPrefix)
	case frames.Len() < depth && enclosing != inClause:
		finishPart(locator.open.Pop(), enclosing)
	}
}

// afterOperand makes an operator's construct start with the operand before it.
func (o opening) afterOperand() opening {
	o.start = locator.parts.Last().start
	o.firstPart--
	return o
}

func spotAt(offset int) spot {
	at := &locator.at
	for ; at.offset < offset; at.offset++ {
		if at.column++; charAt(at.offset) == '\n' {
			at.line, at.column = at.line+1, 1
		}
	}
	return *at
}

func finishPart(o opening, what construct) {
	var layout Word
	switch {
	case reading.layout == byOffsets:
		layout = offsetsLayout(o, what)
	case what == inParentheses:
		return
	default:
		layout = vm.Term3("at", vm.Int(int64(o.start.line)), vm.Int(int64(o.start.column)), takeParts(o))
	}
	locator.parts.Push(part{layout, o.start})
}

func takeParts(o opening) Word {
	list := vm.Nil()
	for locator.parts.Len() > o.firstPart {
		list = vm.Cons(locator.parts.Pop().layout, list)
	}
	return list
}

func offsetTerm(offset int) Word { return vm.Int(source.origin.Chars + int64(offset)) }

func offsetsLayout(o opening, what construct) Word {
	from, to := offsetTerm(o.start.offset), offsetTerm(previousEnd)
	switch what {
	case plainToken:
		return vm.Term2("-", from, to)
	case quotedText:
		return vm.Term2("string_position", from, to)
	case inParentheses:
		return vm.Term3("parentheses_term_position", from, to, locator.parts.Pop().layout)
	case inBraces:
		return vm.Term3("brace_term_position", from, to, locator.parts.Pop().layout)
	case inList, inListTail:
		tail := vm.Atom("none")
		if what == inListTail {
			tail = locator.parts.Pop().layout
		}
		return compound(vm.Atom("list_position"), from, to, takeParts(o), tail)
	}
	return compound(vm.Atom("term_position"), from, to, offsetTerm(o.nameStart), offsetTerm(o.nameEnd), takeParts(o))
}

func compound(name Word, arguments ...Word) Word {
	t := vm.NewCompound(name, len(arguments))
	copy(t.Args(), arguments)
	return t
}
