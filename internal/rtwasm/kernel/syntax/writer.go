package syntax

import (
	"unicode/utf8"

	"github.com/plwasm/plwasm/internal/rtwasm/kernel/arena"
	"github.com/plwasm/plwasm/internal/rtwasm/kernel/arith"
	"github.com/plwasm/plwasm/internal/rtwasm/kernel/vm"
	"github.com/plwasm/plwasm/internal/rtwasm/layout"
	"github.com/plwasm/plwasm/internal/wasmgen/mem"
)

// Options say how to write a term. The zero value is write_term/2's default.
type Options struct {
	Module   Word // whose operators to use; 0 for the default
	MaxDepth int  // 0 for no limit
	Priority int  // of the context; 0 for 1200
	Beyond   rune // the first character that the output cannot hold, and quotes must escape; 0 for none

	Quoted     bool
	IgnoreOps  bool
	NumberVars bool
	Spaced     bool // a space after each comma
	canonical  bool // as write_canonical/1, whatever the three flags above say

	names     Word // the list of the option variable_names, or 0
	given     Word // the whole list of options, or 0
	unknown   Word // one of them that means nothing here, or 0
	expanded  bool // write macros have had their turn, and '$with'(X, {A}) stands for X{A}
	dotLists  bool
	portrayed bool // '$portrayed'(Text) stands for Text
	fullStop  bool
	newline   bool
}

// step is what remains to be done for a term that is partly written.
type step uint8

const (
	writeOperand   step = iota
	writeEnclosed       // a term inside brackets, where an operator may stand alone
	writeArguments      // from the one at index on
	writeElements       // those after the first, then the tail
	writeInfix          // the operator, then the right operand
	writePostfix
	writeCloser // the character in index
	writeLoops  // the equations of a cyclic term, from the one at index on
)

type task struct {
	term  Word
	depth int
	index int // for a whole term, the highest priority that needs no brackets
	step  step
}

var (
	tasks arena.Vector[task]

	// style holds the options of the term being written.
	style Options
)

func init() { tasks.Scratch() }

// AppendTerm appends the text of t to out. It is a walk.
func AppendTerm(out *arena.Vector[byte], t Word, o Options) {
	switch t = t.Deref(); {
	case o.given != 0 || o.Priority != 0 || o.fullStop || o.newline:
		appendStyled(out, t, o)
	case t.IsInt():
		arith.AppendNumber(out, t)
	case (t.IsAtom() || t.IsString()) && !o.Quoted && !o.canonical:
		text := vm.Text(t)
		vm.CopyText(out.Extend(len(text)), text)
	default:
		appendStyled(out, t, o)
	}
}

//wasm:noinline
func appendStyled(out *arena.Vector[byte], t Word, o Options) {
	style = o
	if style.Module == 0 {
		style.Module = sourceModule
	}
	useRolesOf(extensionsOf(style.Module))
	if style.Beyond == 0 {
		style.Beyond = utf8.MaxRune + 1
	}
	if style.Priority == 0 {
		style.Priority = maxPriority
	}
	if style.canonical {
		style.Quoted, style.IgnoreOps, style.NumberVars, style.dotLists = true, true, false, vm.ISO
	}
	startOutput(out)
	tasks.Truncate(0)
	loops.Truncate(0)
	marked := len(vm.MarkedVars())
	nameVariables(style.names)
	if t = t.Deref(); t.IsCompound() && style.MaxDepth == 0 && !vm.Acyclic(t) {
		startCyclic(t)
	} else {
		if style.canonical && !vm.ISO {
			letterVariables(t)
		}
		startTerm(t, 1, style.Priority, style.Priority < argumentPriority)
	}
	for tasks.Len() > 0 {
		vm.CheckPoint()
		next := tasks.Pop()
		resume(next.step, next.term, next.depth, next.index)
	}
	vm.UnmarkVars(marked)
	if style.fullStop {
		emit(".")
	}
	if style.newline {
		out.Push('\n')
	} else if style.fullStop {
		out.Push(' ')
	}
}

func schedule(what step, t Word, depth, index int) { tasks.Push(task{t, depth, index, what}) }

// enclose writes an opening bracket, and schedules its closer.
func enclose(opener byte, closer int) {
	punctuate(opener)
	schedule(writeCloser, 0, 0, closer)
}

func resume(what step, t Word, depth, index int) {
	switch what {
	case writeOperand, writeEnclosed:
		startTerm(t, depth, index, what == writeOperand)
	case writeArguments:
		if index > 0 {
			emitComma()
		}
		if index+1 < t.Arity() {
			schedule(writeArguments, t, depth, index+1)
		}
		startTerm(t.Arg(index), depth+1, argumentPriority, false)
	case writeElements:
		continueList(t, depth)
	case writeInfix:
		emitInfix(t.Name())
		startTerm(t.Arg(1), depth+1, index, true)
	case writePostfix:
		emitAtom(t.Name())
	case writeCloser:
		punctuate(byte(index))
	case writeLoops:
		continueLoops(index)
	}
}

func isTooDeep(depth int) bool { return style.MaxDepth > 0 && depth > style.MaxDepth }

// startTerm writes the first tokens of t, and schedules the rest.
func startTerm(t Word, depth, limit int, isOperand bool) {
	switch {
	case isTooDeep(depth):
		emit("...")
	case t.IsCompound() && loopNumber(t) != 0:
		emitNumbered("S_", int64(loopNumber(t)))
	case t.IsCompound():
		startCompound(t, depth, limit)
	case t.IsAtom() && isOperand && operatorsOf(style.Module, t).exist():
		punctuate('(')
		emitAtom(t)
		punctuate(')')
	default:
		emitAtomic(t)
	}
}

func startCompound(t Word, depth, limit int) {
	switch op := notationOf(t); {
	case vm.IsCons(t) && !style.dotLists:
		enclose('[', ']')
		startElement(t, depth)
	case isNumberedVariable(t):
		emitNumberedVariable(t.Arg(0))
	case style.portrayed && vm.Is(t, "$portrayed", 1) && t.Arg(0).IsString():
		emit(vm.StringText(t.Arg(0)))
	case style.expanded && vm.Is(t, "$with", 2):
		schedule(writeEnclosed, t.Arg(1), depth, maxPriority)
		schedule(writeEnclosed, t.Arg(0), depth, 0)
	case vm.Is(t, "{}", 1) && !style.canonical && (!style.IgnoreOps || !vm.ISO):
		enclose('{', '}')
		schedule(writeEnclosed, t.Arg(0), depth+1, maxPriority)
	case op != 0:
		if op.priority() > limit {
			enclose('(', ')')
		}
		startOperation(t, op, depth)
	default:
		emitAtom(t.Name())
		enclose('(', ')')
		if t.Arity() > 0 {
			schedule(writeArguments, t, depth, 0)
		}
	}
}

// notationOf returns the operator with which t is written, or none.
func notationOf(t Word) operator {
	if !t.IsCompound() || style.IgnoreOps || vm.IsCons(t) {
		return 0
	}
	switch t.Key().ShortArity() {
	case 1:
		if isNumberedVariable(t) {
			return 0
		}
		if op := visible(style.Module, t.Name(), postfix); op != 0 {
			return op
		}
		return visible(style.Module, t.Name(), prefix)
	case 2:
		return visible(style.Module, t.Name(), infix)
	}
	return 0
}

// isPrefixForm reports whether t, which has an operator, starts with it.
func isPrefixForm(t Word) bool {
	return t.Arity() == 1 && visible(style.Module, t.Name(), postfix) == 0
}

func startOperation(t Word, op operator, depth int) {
	first, limit := t.Arg(0), op.left()
	switch {
	case isPrefixForm(t):
		emitPrefix(t.Name())
		limit = op.right()
		if vm.ISO && t.Name() == vm.Atom("-") && mayStartWithNumber(first) {
			enclose('(', ')') // - 1 would read as a number
			limit = maxPriority
		}
		schedule(writeOperand, first, depth+1, limit)
		return
	case t.Arity() == 1:
		schedule(writePostfix, t, depth, 0)
	default:
		schedule(writeInfix, t, depth, op.right())
	}
	// With fy and yfx at one priority, ~p+q would read as ~(p+q).
	if notationOf(first)&rightEqual != 0 {
		limit = op.priority() - 1
	}
	schedule(writeOperand, first, depth+1, limit)
}

func mayStartWithNumber(t Word) bool {
	if t.IsNumber() {
		return !arith.IsNegative(t)
	}
	return notationOf(t) != 0 && !isPrefixForm(t)
}

// Each element of a list counts as one level deeper than the one before.
func startElement(list Word, depth int) {
	schedule(writeElements, list.Arg(1), depth+1, 0)
	schedule(writeEnclosed, list.Arg(0), depth+1, argumentPriority)
}

func continueList(rest Word, depth int) {
	switch {
	case rest == vm.Nil():
	case vm.IsCons(rest) && isTooDeep(depth+1):
		punctuate('|')
		emit("...")
	case vm.IsCons(rest) && loopNumber(rest) == 0:
		emitComma()
		startElement(rest, depth)
	default:
		punctuate('|')
		startTerm(rest, depth+1, argumentPriority, false)
	}
}

// While a term is written, a variable with a name is bound to a word that is no
// term, and holds the atom.
func nameMark(name Word) Word { return layout.SlotWord(name.AtomIndex()) }

func nameVariables(names Word) {
	for ; vm.IsCons(names); names = names.Arg(1) {
		if pair := names.Arg(0); pair.Arg(1).IsVar() {
			vm.MarkVar(pair.Arg(1), nameMark(pair.Arg(0)))
		}
	}
}

// letterVariables names the variables of a finite term A, B and so on, or _
// where they occur once. It counts occurrences as they are written, so it must
// go through a shared subterm each time, which vm.Vars does not.
//
//wasm:unit canonical
func letterVariables(t Word) {
	once, again := nameMark(vm.Atom("_")), nameMark(vm.Atom("true"))
	base, marked := vm.Work.Len(), len(vm.MarkedVars())
	for vm.Work.Push(t); vm.Work.Len() > base; {
		vm.CheckPoint()
		t = vm.Work.Pop()
		for t.IsVar() && layout.Cell(t.Addr()).IsVar() && *layout.Cell(t.Addr()) != t {
			t = *layout.Cell(t.Addr())
		}
		switch value := t.Deref(); {
		case value.IsVar():
			vm.MarkVar(value, once)
		case value == once:
			*layout.Cell(t.Addr()) = again
		case value.IsCompound():
			for i := value.Arity() - 1; i >= 0; i-- {
				vm.Work.Push(layout.Ref(mem.AddrOf(value.ArgCell(i))))
			}
		}
	}
	var count int64
	for _, v := range vm.MarkedVars()[marked:] {
		if cell := layout.Cell(v.Addr()); *cell == again {
			spelling.Truncate(0)
			appendVariableName(&spelling, count)
			*cell = nameMark(vm.InternFamiliar(spelled()))
			count++
		}
	}
}
