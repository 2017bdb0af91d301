package host

import (
	"io/fs"

	"github.com/plwasm/plwasm/internal/rtwasm/wire"
	"github.com/plwasm/plwasm/term"
)

// supplyLibrary is the foreign predicate with which a module asks for a library
// that it does not hold. Its input is the name, and its output the source text.
const supplyLibrary = "$supply_library"

func (m *Machine) supply(name term.Term) request {
	if libraries := m.guest.Code.Libraries; libraries != nil {
		if text, err := fs.ReadFile(libraries, textOf(name)+".pl"); err == nil {
			return request{kind: wire.Succeed, term: term.List{term.String(text)}}
		}
	}
	return request{kind: wire.Fail, term: nothing}
}
