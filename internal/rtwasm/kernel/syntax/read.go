package syntax

import (
	"github.com/plwasm/plwasm/internal/rtwasm/kernel/stream"
	"github.com/plwasm/plwasm/internal/rtwasm/kernel/vm"
)

func init() {
	vm.Define1("read", read1)
	vm.Define2("read", read2)
	vm.Define2("$read_term", readTerm2)
	vm.Define3("$read_term", readTerm3)
	vm.Define4("$read_clause", readClause)
	vm.Define3("read_term_from_atom", readTermFromAtom)
	vm.Define3("atom_to_term", atomToTerm)
	vm.Define4("$read_query", readQuery)
}

// ReadText returns the first term in text, whose full stop is optional, or
// end_of_file if there is none. It throws a syntax error.
func ReadText(text string, module Word) Word {
	reading = dialectOf(module)
	return parseText(text)
}

// ReadTerm returns the next term of a stream, or end_of_file. It throws a
// syntax error, and leaves the stream after the bad clause.
func ReadTerm(s *stream.Stream, module Word) Word {
	reading = dialectOf(module)
	term, _ := parseStream(s)
	closeStream()
	return term
}

func parseText(text string) Word {
	openText(text)
	term, _ := parse()
	if failure.what == 0 {
		return term
	}
	place := vm.Term2("string", vm.NewString(text), vm.Int(int64(failure.at)))
	if reading.onError != 0 && reading.onError != vm.Atom("error") {
		vm.CallInstead(vm.Term2("$fail_to_read", reading.onError, failureAt(place)))
	}
	vm.Throw(failureAt(place))
	return 0
}

// parseStream starts a read, which the caller ends with closeStream.
func parseStream(s *stream.Stream) (term Word, start int) {
	openStream(s)
	term, start = parse()
	if failure.what != 0 {
		at := positionOf(failure.at)
		place := compound(vm.Atom("stream"), s.Term(), vm.Int(int64(at.Line)), vm.Int(int64(at.Column)), vm.Int(at.Chars))
		if failure.at == firstSpill {
			resumeAfterSpill()
		}
		vm.Throw(failureAt(place))
	}
	return term, start
}

// resumeAfterSpill gives back the clauses that an open quote has swallowed: all
// that follows the first line to end in a dot.
func resumeAfterSpill() {
	for offset := firstSpill; offset < source.chars.Len()-1; offset++ {
		if charAt(offset) == '.' && charAt(offset+1) == '\n' {
			source.stream.Return(positionOf(offset + 1))
			return
		}
	}
}

func failureAt(place Word) Word {
	return vm.Term2("error", vm.Term1("syntax_error", failure.what), place)
}

// read1 is read(-Term): the next term of the current input, or end_of_file.
func read1(term Word) bool { return readFrom(stream.CurrentInput(), term, vm.Nil()) }

// read2 is read(+Stream, -Term): the next term of Stream, or end_of_file.
func read2(s, term Word) bool { return readFrom(stream.Input(s), term, vm.Nil()) }

// readTerm2 is '$read_term'(-Term, +Options): read_term/2, but every syntax error is thrown.
func readTerm2(term, options Word) bool { return readFrom(stream.CurrentInput(), term, options) }

// readTerm3 is '$read_term'(+Stream, -Term, +Options): read_term/3, but every syntax error is thrown.
func readTerm3(s, term, options Word) bool { return readFrom(stream.Input(s), term, options) }

func readFrom(s *stream.Stream, term, options Word) bool {
	applyReadOptions(options)
	result, start := parseStream(s)
	ok := unifyRead(term, result, options, start)
	closeStream()
	return ok
}

// readClause is '$read_clause'(+Stream, +Module, -Term, -Source): Source is
// source(VariableNames, Singletons, Line, Column), counted from 1. Singletons is []
// or singletons(Pairs, Line, Column), with the place of the first. It leaves out the
// names that start with an underscore.
func readClause(s, module, term, about Word) bool {
	reading = dialectOf(vm.MustAtom(module))
	result, start := parseStream(stream.Input(s))
	at := positionOf(start)
	details := vm.NewCompound(vm.Atom("source"), 4)
	*details.ArgCell(0), *details.ArgCell(1) = namedVariables(everyName), placedSingletons()
	*details.ArgCell(2), *details.ArgCell(3) = vm.Int(int64(at.Line)), vm.Int(int64(at.Column)+1)
	d := deliveryOf(result)
	ok := vm.Unify(about, details) && d.unify(vm.Atom("clause"), term, d.expanded)
	closeStream()
	return ok
}

func placedSingletons() Word {
	for _, v := range variables.Items() {
		if v.isIn(unmarkedSingletons) {
			at := positionOf(v.start)
			return vm.Term3("singletons", namedVariables(unmarkedSingletons), vm.Int(int64(at.Line)), vm.Int(int64(at.Column)+1))
		}
	}
	return vm.Nil()
}

// readTermFromAtom is read_term_from_atom(+Text, -Term, +Options): Term is the
// first term in Text, whose full stop is optional. Options are those of read_term/2.
func readTermFromAtom(text, term, options Word) bool {
	applyReadOptions(options)
	return unifyRead(term, parseText(textToRead(text)), options, 0)
}

// atomToTerm is atom_to_term(+Text, -Term, -Bindings): Term is the first term
// in Text, and Bindings has Name=Variable for each of its named variables.
func atomToTerm(text, term, bindings Word) bool {
	applyReadOptions(vm.Nil())
	d := deliveryOf(parseText(textToRead(text)))
	return d.unify(vm.Atom("term"), vm.Cons(term, bindings), vm.Cons(d.expanded, namedVariables(everyName)))
}

// readQuery is '$read_query'(+Text, -Goal, -Named, -Shown): Text is one term
// and no more, in the syntax of module user. Named has Name=Variable for each
// variable, and Shown leaves out the names that start with an underscore.
func readQuery(text, goal, named, shown Word) bool {
	reading = dialectOf(vm.Atom("user"))
	openText(textToRead(text))
	term, start := parse()
	switch end := cursor; {
	case failure.what != 0:
	case current.start == start:
		fail(vm.Atom("end_of_file"), start)
	case skipLayout() && peek(0) != endOfText:
		fail(vm.Atom("text_after_query"), end)
	}
	if failure.what != 0 {
		vm.Throw(failureAt(vm.Term2("string", text, vm.Int(int64(failure.at)))))
	}
	d, all, unmarked := deliveryOf(term), namedVariables(everyName), namedVariables(unmarkedNames)
	return vm.Unify(named, all) && vm.Unify(shown, unmarked) && d.unify(vm.Atom("query"), goal, d.expanded)
}

func textToRead(w Word) string {
	switch {
	case w.IsAtom():
		return vm.AtomText(w)
	case w.IsNumber():
		return termText(w, Options{})
	}
	return stream.TextOf(w, "text")
}

// applyReadOptions checks a list of options, and sets the dialect from it.
func applyReadOptions(options Word) {
	vm.MustList(options)
	var own dialect
	module, macros := callerModule(), macroModule()
	for ; vm.IsCons(options); options = options.Arg(1) {
		option := options.Arg(0)
		switch name, value := splitOption(option); name {
		case vm.Atom("variables"), vm.Atom("variable_names"), vm.Atom("singletons"), vm.Atom("term_position"):
		case vm.Atom("subterm_positions"):
			own.layout = byOffsets
		case vm.Atom("comments"):
			own.comments = true
		case vm.Atom("var_prefix"):
			own.varPrefix = isOn("read_option", option)
		case vm.Atom("module"):
			module, macros = vm.MustAtom(value), value
		case vm.Atom("double_quotes"):
			checkOption(isTextForm(value), "read_option", option)
			own.doubleQuotes = value
		case vm.Atom("back_quotes"):
			checkOption(isTextForm(value), "read_option", option)
			own.backQuotes = value
		case vm.Atom("syntax_errors"):
			checkOption(isErrorPolicy(value), "read_option", option)
			own.onError = value
		default:
			checkUnknown("read_option", option)
			vm.CallWithout("read_option", option)
		}
	}
	reading = dialectOf(module)
	reading.adopt(&own)
	reading.varPrefix, reading.comments, reading.layout, reading.onError = own.varPrefix, own.comments, own.layout, own.onError
	reading.extensions = extensionsOf(macros)
}

func isErrorPolicy(w Word) bool {
	return w == vm.Atom("error") || w == vm.Atom("fail") || w == vm.Atom("quiet") || w == vm.Atom("dec10")
}

// unifyRead answers the options that ask about the term just read, then gives the term.
func unifyRead(term, result, options Word, start int) bool {
	d := deliveryOf(result)
	for result = d.expanded; vm.IsCons(options); options = options.Arg(1) {
		name, value := splitOption(options.Arg(0))
		if answer := answerTo(name, d.read, start); answer != 0 {
			term, result = vm.Cons(value, term), vm.Cons(answer, result)
		}
	}
	return d.unify(vm.Atom("term"), term, result)
}

func answerTo(option, result Word, start int) Word {
	switch {
	case option == vm.Atom("variables"):
		return variablesOf(result)
	case option == vm.Atom("variable_names"):
		return namedVariables(everyName)
	case option == vm.Atom("singletons"):
		return namedVariables(singletons)
	case option == vm.Atom("subterm_positions"):
		return wholeLayout()
	case option == vm.Atom("comments"):
		return commentList()
	case option == vm.Atom("term_position") && source.stream != nil:
		return positionOf(start).Term()
	}
	return 0
}

// selection says which named variables to list.
type selection uint8

const (
	everyName selection = iota
	singletons
	unmarkedSingletons
	unmarkedNames
)

func (v variable) isIn(which selection) bool {
	countFits := which == everyName || which == unmarkedNames || !v.repeated
	return countFits && (which < unmarkedSingletons || vm.AtomText(v.name)[0] != '_')
}

func namedVariables(which selection) Word {
	var list vm.ListBuilder
	for _, v := range variables.Items() {
		if v.isIn(which) {
			list.Add(vm.Term2("=", v.name, v.value))
		}
	}
	return list.End(vm.Nil())
}

func variablesOf(t Word) Word {
	marked := len(vm.MarkedVars())
	walk := vm.Vars(t)
	for v := walk.Next(); v != 0; v = walk.Next() {
		vm.MarkVar(v, vm.Nil())
	}
	list := vm.ListOf(vm.MarkedVars()[marked:], vm.Nil())
	vm.UnmarkVars(marked)
	return list
}
