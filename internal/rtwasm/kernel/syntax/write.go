package syntax

import (
	"github.com/plwasm/plwasm/internal/rtwasm/kernel/arena"
	"github.com/plwasm/plwasm/internal/rtwasm/kernel/arith"
	"github.com/plwasm/plwasm/internal/rtwasm/kernel/stream"
	"github.com/plwasm/plwasm/internal/rtwasm/kernel/vm"
	"github.com/plwasm/plwasm/internal/wasmgen/mem"
)

// written holds the text of a term until all of it is known.
var written arena.Vector[byte]

func init() {
	written.Scratch()
	vm.Define1("write", write1)
	vm.Define2("write", write2)
	vm.Define1("writeln", writeln1)
	vm.Define2("writeln", writeln2)
	vm.Define1("writeq", writeq1)
	vm.Define2("writeq", writeq2)
	vm.Define1("write_canonical", writeCanonical1)
	vm.Define2("write_canonical", writeCanonical2)
	vm.Define2("$write_term", writeTerm2)
	vm.Define3("$write_term", writeTerm3)
	vm.Define2("term_to_atom", termToAtom)
	vm.Define2("term_string", termString2)
	vm.Define3("term_string", termString3)
}

func termText(t Word, o Options) string {
	written.Truncate(0)
	AppendTerm(&written, t, o)
	return mem.String(written.Items())
}

func writeTo(s *stream.Stream, t Word, o Options) bool {
	if anyWriteMacros {
		leaveToMacros(s.Term(), t, o)
	}
	o.Beyond = s.FirstUnwritable()
	s.WriteString(termText(t, o))
	return true
}

func writePlainly(s *stream.Stream, t Word) bool {
	switch {
	case anyWriteMacros || !t.IsInt() && !t.IsAtom() && !t.IsString():
		return writeTo(s, t, asWrite())
	case t.IsInt():
		written.Truncate(0)
		arith.AppendNumber(&written, t)
		s.WriteString(mem.String(written.Items()))
	default:
		s.WriteString(vm.Text(t))
	}
	return true
}

func asWrite() Options   { return Options{NumberVars: true} }
func asWriteln() Options { return Options{NumberVars: true, newline: true} }
func asWriteq() Options  { return Options{NumberVars: true, Quoted: true} }
func asText() Options    { return Options{Quoted: true} }

// AsCanonical returns o, changed to write as write_canonical/1 does.
//
//wasm:opens canonical
func AsCanonical(o Options) Options {
	o.canonical = true
	return o
}

// write1 is write(+Term): writes Term to the current output, with operators and without quotes.
func write1(t Word) bool { return writePlainly(stream.CurrentOutput(), t) }

// write2 is write(+Stream, +Term): write/1 to Stream.
func write2(s, t Word) bool { return writePlainly(stream.Output(s), t) }

// writeln1 is writeln(+Term): write/1, then a new line.
func writeln1(t Word) bool { return writeTo(stream.CurrentOutput(), t, asWriteln()) }

// writeln2 is writeln(+Stream, +Term): writeln/1 to Stream.
func writeln2(s, t Word) bool { return writeTo(stream.Output(s), t, asWriteln()) }

// writeq1 is writeq(+Term): writes Term to the current output so that read/1 gives it back.
func writeq1(t Word) bool { return writeTo(stream.CurrentOutput(), t, asWriteq()) }

// writeq2 is writeq(+Stream, +Term): writeq/1 to Stream.
func writeq2(s, t Word) bool { return writeTo(stream.Output(s), t, asWriteq()) }

// writeCanonical1 is write_canonical(+Term): writes Term to the current output
// so that it reads back whatever the operators are.
func writeCanonical1(t Word) bool {
	return writeTo(stream.CurrentOutput(), t, AsCanonical(Options{}))
}

// writeCanonical2 is write_canonical(+Stream, +Term): write_canonical/1 to Stream.
func writeCanonical2(s, t Word) bool { return writeTo(stream.Output(s), t, AsCanonical(Options{})) }

// writeTerm2 is '$write_term'(+Term, +Options): write_term/2, once portray/1 has had its turn.
func writeTerm2(t, options Word) bool {
	return writeTo(stream.CurrentOutput(), t, ownOptions(Options{}, options))
}

// writeTerm3 is '$write_term'(+Stream, +Term, +Options): write_term/3, once portray/1 has had its turn.
func writeTerm3(s, t, options Word) bool {
	return writeTo(stream.Output(s), t, ownOptions(Options{}, options))
}

// termToAtom is term_to_atom(?Term, ?Atom): Atom reads as Term or, if it is
// unbound, is Term written with quotes, so that it reads back.
func termToAtom(t, text Word) bool {
	if !text.IsVar() {
		return readTermFromAtom(text, t, vm.Nil())
	}
	if anyWriteMacros {
		leaveToMacros(vm.Term1("atom", text), t, asText())
	}
	return vm.Unify(text, vm.Intern(termText(t, asText())))
}

// termString2 is term_string(?Term, ?String): term_to_atom/2 for a string.
func termString2(t, text Word) bool { return termString3(t, text, vm.Nil()) }

// termString3 is term_string(?Term, ?String, +Options): term_string/2 with the
// options of read_term/2 or, if String is unbound, of write_term/2.
func termString3(t, text, options Word) bool {
	if !text.IsVar() {
		return readTermFromAtom(text, t, options)
	}
	o := ownOptions(asText(), options)
	if o.portrays() {
		vm.CallInstead(vm.Term3("$portray_to_string", t, text, options))
	}
	if anyWriteMacros {
		leaveToMacros(vm.Term1("string", text), t, o)
	}
	return vm.Unify(text, vm.NewString(termText(t, o)))
}
