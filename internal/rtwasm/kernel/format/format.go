// Package format holds format/3. It puts the whole text together before it
// writes any, so it can be abandoned and called again.
package format

import (
	"unicode/utf8"

	"github.com/plwasm/plwasm/internal/rtwasm/kernel/arena"
	"github.com/plwasm/plwasm/internal/rtwasm/kernel/stream"
	"github.com/plwasm/plwasm/internal/rtwasm/kernel/syntax"
	"github.com/plwasm/plwasm/internal/rtwasm/kernel/text"
	"github.com/plwasm/plwasm/internal/rtwasm/kernel/vm"
	"github.com/plwasm/plwasm/internal/rtwasm/layout"
	"github.com/plwasm/plwasm/internal/wasmgen/mem"
)

// Word is a Prolog term.
type Word = layout.Word

// out is the text so far.
var out arena.Vector[byte]

func init() {
	vm.Define4("$format", format)
	out.Scratch()
	fills.Scratch()
}

// formatter is the state of one call.
type formatter struct {
	control string // what is left of the format
	args    Word   // what is left of the arguments
	columns columns
	beyond  rune // as in syntax.Options
	macros  bool // the caller has write macros, so ~w and ~q run Prolog too

	// The directives ~p and ~@ run Prolog. A first pass lists their goals and
	// renders nothing more. A second pass finds what the goals wrote.
	goals   vm.ListBuilder
	listing bool
	written Word // a list of Goal-String, or a variable in the first pass
}

var running formatter

// directive is one ~ sequence.
type directive struct {
	letter rune
	count  int // the numeric argument, or absent
}

const (
	absent   = -1
	maxCount = 1<<31 - 1
)

func (d directive) countOr(usual int) int {
	if d.count == absent {
		return usual
	}
	return d.count
}

// format is '$format'(+Output, +Format, +Arguments, ?Goals). If Goals is unbound
// and Format has goals to run, it writes nothing and lists them as Goal-String;
// call it again with each String bound. Otherwise it writes, and an unbound Goals is [].
func format(output, control, args, goals Word) bool {
	sink := sinkOf(output)
	f := &running
	*f = formatter{control: text.Of(control), args: argumentList(args), written: goals}
	f.macros = vm.Is(args, ":", 2) && syntax.HasWriteMacros(args.Arg(0))
	if sink != nil {
		f.columns.column, f.beyond = sink.Column(), sink.FirstUnwritable()
	}
	out.Truncate(0)
	fills.Truncate(0)
	if !mem.Try(run) {
		if vm.Unwound.Cause == vm.Thrown && sink != nil && !f.listing {
			sink.WriteString(mem.String(out.Items())) // what came before the bad directive
		}
		mem.Unwind()
	}
	if f.listing {
		return vm.Unify(goals, f.goals.End(vm.Nil()))
	}
	result := mem.String(out.Items())
	if sink != nil {
		sink.WriteString(result)
	} else if !capture(output, result) {
		return false
	}
	return !goals.IsVar() || vm.Unify(goals, vm.Nil())
}

// sinkOf returns the stream that output names, or nil for a term that captures text.
func sinkOf(output Word) *stream.Stream {
	switch {
	case isTextSink(output):
		return nil
	case output == vm.Atom("$current_output"):
		return stream.CurrentOutput()
	}
	return stream.Output(output)
}

// argumentList takes anything but a list as the only argument.
func argumentList(args Word) Word {
	_, args = vm.StripModule(vm.Context(), args)
	if _, tail := vm.SkipList(args); tail == vm.Nil() {
		return args
	}
	return vm.Cons(args, vm.Nil())
}

func formatError(message mem.Symbol) { vm.ThrowError(vm.Term1("format", vm.Atom(message))) }

func run() {
	f := &running
	for {
		plain := 0
		for plain < len(f.control) && f.control[plain] != '~' {
			plain++
		}
		text.Append(&out, f.control[:plain])
		if plain == len(f.control) {
			break
		}
		f.control = f.control[plain+1:]
		f.obey(f.readDirective())
	}
	if f.args != vm.Nil() {
		formatError("too many arguments")
	}
}

func (f *formatter) nextChar() rune {
	if f.control == "" {
		formatError("truncated format specification")
	}
	c, size := utf8.DecodeRuneInString(f.control)
	f.control = f.control[size:]
	return c
}

func (f *formatter) nextArg() Word {
	if f.args == vm.Nil() {
		formatError("not enough arguments")
	}
	arg := f.args.Arg(0)
	f.args = f.args.Arg(1)
	return arg
}

func (f *formatter) readDirective() directive {
	d := directive{f.nextChar(), absent}
	switch d.letter {
	case '*':
		count := f.nextArg()
		if !count.IsInt() || count.Int() < 0 {
			formatError("no or negative integer for `*' argument")
		}
		d = directive{f.nextChar(), int(min(count.Int(), maxCount))}
	case '`':
		d.count = int(f.nextChar())
		d.letter = f.nextChar()
	default:
		for ; d.letter >= '0' && d.letter <= '9'; d.letter = f.nextChar() {
			d.count = int(min(int64(d.countOr(0))*10+int64(d.letter-'0'), maxCount))
		}
	}
	if d.letter == ':' { // asks for the locale's grouping of digits, which is none
		d.letter = f.nextChar()
	}
	return d
}

func (f *formatter) obey(d directive) {
	switch d.letter {
	case '~':
		out.Push('~')
	case 'n':
		repeat('\n', d.countOr(1))
	case 'N':
		if f.columns.current() != 0 {
			out.Push('\n')
		}
	case 't':
		fills.Push(fill{out.Len(), d.char(vm.Int(int64(d.countOr(' '))))})
	case '|':
		f.columns.stopAt(d.countOr(f.columns.current()))
	case '+':
		f.columns.stopAfter(d.countOr(8))
	case 'i':
		f.nextArg()
	case 'p':
		f.callProlog(vm.Term1("print", f.nextArg()))
	case '@':
		f.callProlog(f.nextArg())
	case 'W':
		f.writeTerm(f.nextArg(), f.nextArg())
	case 'w', 'q', 'k', 'a', 's', 'c', 'd', 'D', 'I', 'r', 'R', 'e', 'f', 'g':
		switch arg := f.nextArg(); {
		case f.macros && d.letter == 'w':
			f.callProlog(vm.Term1("write", arg))
		case f.macros && d.letter == 'q':
			f.callProlog(vm.Term1("writeq", arg))
		case !f.listing:
			d.render(arg)
		}
	default:
		vm.ExistenceError("format_character", vm.CharAtom(d.letter))
	}
}

func (f *formatter) writeTerm(t, options Word) {
	o := syntax.ParseWriteOptions(options)
	if o.Beyond = f.beyond; o.NeedsProlog() {
		f.callProlog(vm.Term2("write_term", t, options))
	} else {
		syntax.AppendTerm(&out, t, o)
	}
}

func (f *formatter) callProlog(goal Word) {
	if f.written.IsVar() {
		f.goals.Add(vm.Term2("-", goal, vm.NewVar()))
		f.listing = true
		return
	}
	if !vm.IsCons(f.written) || !vm.Is(f.written.Arg(0), "-", 2) {
		vm.TypeError("pairs", f.written)
	}
	text.Append(&out, text.Of(f.written.Arg(0).Arg(1)))
	f.written = f.written.Arg(1)
}
