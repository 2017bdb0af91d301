package host

import "github.com/plwasm/plwasm/term"

// watchSignal is the foreign predicate with which a program asks for a signal,
// or gives it up. Its arguments are the signal's name, and true or false.
const watchSignal = "$watch_signal"

func (m *Machine) watch(signal, wanted term.Term) {
	name := textOf(signal)
	if wanted != term.Atom("true") {
		m.config.Signal(name, nil)
		return
	}
	m.config.Signal(name, func() {
		_ = m.Post(term.New("$on_signal", term.Atom(name))) // such a goal always encodes
	})
}
