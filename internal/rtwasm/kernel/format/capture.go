package format

import (
	"github.com/plwasm/plwasm/internal/rtwasm/kernel/engine"
	"github.com/plwasm/plwasm/internal/rtwasm/kernel/stream"
	"github.com/plwasm/plwasm/internal/rtwasm/kernel/text"
	"github.com/plwasm/plwasm/internal/rtwasm/kernel/vm"
)

func init() {
	vm.Define0("$begin_capture", beginCapture)
	vm.Define1("$end_capture", endCapture)
}

// beginCapture is '$begin_capture': keeps what goes to the current output. It leaves a
// guard, so that failure or an exception puts the output back.
func beginCapture() bool {
	engine.PushGuard(stream.BeginCapture())
	return true
}

// endCapture is '$end_capture'(+Sink): Sink holds what was kept. The guard of '$begin_capture'/0 must be the newest choice point.
func endCapture(sink Word) bool {
	closing := engine.NewestCleanup()
	if !vm.Is(closing, "$close_capture", 2) {
		return false
	}
	filled := capture(sink, stream.Captured(closing.Arg(0)))
	engine.DropGuard()
	return stream.CloseCapture(closing.Arg(0), closing.Arg(1)) && filled
}

// capture gives text to a term such as atom(A).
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
	return vm.Unify(output.Arg(0), form.MakeOpen(result, tail))
}
