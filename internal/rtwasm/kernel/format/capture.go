package format

import (
	"github.com/plwasm/plwasm/internal/rtwasm/kernel/control"
	"github.com/plwasm/plwasm/internal/rtwasm/kernel/stream"
	"github.com/plwasm/plwasm/internal/rtwasm/kernel/text"
	"github.com/plwasm/plwasm/internal/rtwasm/kernel/vm"
)

func init() {
	vm.Define2("$begin_capture", beginCapture)
	vm.Define1("$end_capture", endCapture)
}

// isTextSink reports whether t is a term such as atom(A).
//
//wasm:inline
func isTextSink(t Word) bool {
	switch t.Key() {
	case vm.Functor("atom", 1), vm.Functor("string", 1), vm.Functor("codes", 1), vm.Functor("codes", 2),
		vm.Functor("chars", 1), vm.Functor("chars", 2):
		return true
	}
	return false
}

// beginCapture is '$begin_capture'(@Sink, -Begun): Begun is true if Sink takes text. What goes to the
// current output is then kept, under a cleanup point, so that failure or an exception puts the output back.
func beginCapture(sink, begun Word) bool {
	ok := vm.Unify(begun, vm.Bool(isTextSink(sink)))
	if ok && isTextSink(sink) {
		control.PushCleanupPoint(stream.BeginCapture())
	}
	return ok
}

// endCapture is '$end_capture'(+Sink): Sink holds what was kept. The cleanup point of '$begin_capture'/2 must be the newest choice point.
func endCapture(sink Word) bool {
	closing := control.NewestCleanup()
	if !vm.Is(closing, "$close_capture", 2) {
		return false
	}
	kept, old := closing.ArgCell(0).Deref(), closing.ArgCell(1).Deref()
	filled := capture(sink, stream.Captured(kept))
	control.DropCleanupPoint()
	return stream.CloseCapture(kept, old) && filled
}

// capture gives text to a sink.
func capture(output Word, result string) bool {
	form, tail := text.AsChars, vm.Nil()
	switch output.Name() {
	case vm.Atom("atom"):
		form = text.AsAtom
	case vm.Atom("string"):
		form = text.AsString
	case vm.Atom("codes"):
		form = text.AsCodes
	}
	if output.Arity() == 2 {
		tail = output.Arg(1)
	}
	return vm.Unify(*output.ArgCell(0), form.MakeOpen(result, tail))
}
