package host

import (
	"strings"

	"github.com/plwasm/plwasm/internal/rtwasm/wire"
	"github.com/plwasm/plwasm/term"
)

// throwing returns the request that raises err in Prolog.
func (m *Machine) throwing(err error, where term.Term) request {
	var formal term.Term
	// A wrapped error is not unwrapped, because that would lose what the wrapper adds.
	switch known := err.(type) {
	case *Exception:
		return request{kind: wire.Throw, term: known.Term}
	case *LimitError:
		formal = term.New("resource_error", term.Atom(known.Resource))
	case badArgument:
		if wrong, ok := known.error.(*mismatch); ok {
			formal = wrong.formal()
		}
	}
	if formal == nil {
		formal = term.New("host_error", term.String(strings.ToValidUTF8(err.Error(), "\uFFFD")), m.causes.add(err))
	}
	return request{kind: wire.Throw, term: term.New("error", formal, where)}
}

// causes numbers the Go errors that Prolog has been told of. It keeps only the
// latest, so that a query that catches errors for ever needs bounded memory.
type causes struct {
	count  term.Int
	latest map[term.Int]error
}

const keptCauses = 256

func (c *causes) add(err error) term.Int {
	if c.count++; c.latest == nil {
		c.latest = map[term.Int]error{}
	}
	delete(c.latest, c.count-keptCauses)
	c.latest[c.count] = err
	return c.count
}

func (c *causes) find(number term.Term) error {
	n, _ := number.(term.Int)
	return c.latest[n]
}
