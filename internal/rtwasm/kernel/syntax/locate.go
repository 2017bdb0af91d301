package syntax

import (
	"github.com/plwasm/plwasm/internal/rtwasm/kernel/arena"
	"github.com/plwasm/plwasm/internal/rtwasm/kernel/stream"
	"github.com/plwasm/plwasm/internal/rtwasm/kernel/vm"
)

// The locator watches the parser, and builds a term's layout beside it:
//
//	p :- q(X)      at(1, 1, [at(1, 1, []), at(1, 6, [at(1, 8, [])])])
//
// Each part has the line and the column where it starts, both from 1. The parts
// of a list are its elements, and parentheses are left out.
var locator struct {
	active bool
	parts  arena.Vector[Word] // the layouts of the finished operands
	open   arena.Vector[opening]

	offset, line, column int // a place in the source; it only moves forward
}

// An opening is where the construct of a frame starts.
type opening struct {
	line, column Word
	firstPart    int
}

func init() {
	locator.parts.Scratch()
	locator.open.Scratch()
	vm.Define4("$read_located", readLocated)
}

// readLocated is '$read_located'(+Stream, +Module, -Term, -Source): Source is VariableNames-Layout.
func readLocated(s, module, term, about Word) bool {
	reading = dialectOf(vm.MustAtom(module))
	in := stream.Input(s)
	openStream(in)
	at := source.origin
	locator.active = true
	locator.parts.Truncate(0)
	locator.open.Truncate(0)
	locator.offset, locator.line, locator.column = 0, at.Line, at.Column+1
	result, _ := parseOpened(in)
	whole := vm.Nil()
	if locator.parts.Len() > 0 {
		whole = locator.parts.Pop()
	}
	ok := vm.Unify(term, result) && vm.Unify(about, vm.Term2("-", namedVariables(everyName), whole))
	closeStream()
	return ok
}

func stepAndLocate() {
	depth, wanted, here := frames.Len(), operand == 0, openingAt(current.start)
	enclosing := frames.Last().construct
	parseStep()
	switch {
	case frames.Len() > depth && wanted:
		locator.open.Push(here)
	case frames.Len() > depth:
		left := *locator.parts.Last()
		locator.open.Push(opening{left.Arg(0), left.Arg(1), here.firstPart - 1})
	case wanted:
		finishPart(here)
	case frames.Len() == depth || enclosing == inClause:
	case enclosing == inParentheses:
		locator.open.Pop()
	default:
		finishPart(locator.open.Pop())
	}
}

func openingAt(offset int) opening {
	for ; locator.offset < offset; locator.offset++ {
		if locator.column++; charAt(locator.offset) == '\n' {
			locator.line, locator.column = locator.line+1, 1
		}
	}
	return opening{vm.Int(int64(locator.line)), vm.Int(int64(locator.column)), locator.parts.Len()}
}

func finishPart(start opening) {
	parts := vm.ListOf(locator.parts.Items()[start.firstPart:], vm.Nil())
	locator.parts.Truncate(start.firstPart)
	locator.parts.Push(vm.Term3("at", start.line, start.column, parts))
}
