// Package guest drives one instance of a plwasm module through the interface
// that docs/module-interface.md describes. It trusts nothing that the module says.
package guest

import (
	"cmp"
	"encoding/binary"
	"errors"
	"fmt"
	"sync/atomic"
	"time"

	"github.com/plwasm/plwasm/internal/engine"
	"github.com/plwasm/plwasm/internal/rtwasm/wire"
	"github.com/plwasm/plwasm/internal/wasihost"
	"github.com/plwasm/plwasm/term"
)

// ErrNoRoom says that the memory limit is too low for a message, or to start.
var ErrNoRoom = errors.New("not enough memory within the limit")

// TrapError says that the module trapped or broke the protocol. The guest is then of no more use.
type TrapError struct{ Cause error }

func (e *TrapError) Error() string { return e.Cause.Error() }

// Guest is an instance of a module, with its outside world.
type Guest struct {
	System *wasihost.System

	// HasEvent, which any goroutine may set, makes the next pause raise an event.
	HasEvent atomic.Bool

	Code *Code
	*instance

	// Watcher is nil unless the code has one. It may be set to nil before the first exchange.
	Watcher Watcher

	limit   uint64 // in bytes, or 0 for the module's own
	mailbox uint32
	encoded []byte
}

// New instantiates code, in the state that Stop returned or, if snapshot is nil,
// in its initial one. Start must follow. The guest owns system, even on an error.
func New(code *Code, system *wasihost.System, limit uint64, snapshot []byte) (*Guest, error) {
	g := &Guest{System: system, limit: min(limit, engine.MaxMemory)}
	if err := g.Move(code, snapshot); err != nil {
		g.Close()
		return nil, err
	}
	return g, nil
}

// Move is New for a stopped guest, which keeps its outside world.
func (g *Guest) Move(code *Code, snapshot []byte) error {
	fresh, err := code.acquire(g.System, cmp.Or(g.limit, engine.MaxMemory), snapshot)
	if err != nil {
		return err
	}
	code.Hold()
	g.leaveCode()
	if g.Code, g.instance = code, fresh; code.newWatcher != nil && fresh.Instance.CanJoin() {
		g.Watcher = code.newWatcher()
	}
	return nil
}

func (g *Guest) leaveCode() {
	if g.Watcher != nil {
		g.Watcher.Close()
	}
	if g.Code != nil {
		g.Code.recycle(g.instance)
		g.Code.Release()
	}
	g.Code, g.instance, g.Watcher = nil, nil, nil
}

// Close frees the instance and its outside world.
func (g *Guest) Close() {
	g.leaveCode()
	g.System.Close()
}

// World says whether a stopped machine goes on with the streams and files that it has.
type World uint32

// The worlds.
const (
	NewWorld World = iota
	SameWorld
)

// Start readies a new or stopped machine for its first query.
func (g *Guest) Start(world World) (err error) {
	if g.mailbox, err = g.call(g.start, uint32(g.limit/engine.PageSize), uint32(world)); err == nil && g.mailbox == 0 {
		return ErrNoRoom
	}
	return err
}

// Stop drops all queries. It returns the machine's whole state, which is valid until Start.
func (g *Guest) Stop(world World) ([]byte, error) {
	size, err := g.call(g.stop, uint32(world), 0)
	if err != nil {
		return nil, err
	} else if size == 0 {
		return nil, ErrNoRoom
	}
	return g.bytes(0, size)
}

// Message is what the machine says.
type Message struct {
	Kind wire.Reply
	Term term.Term
	Vars []*term.Var

	// Encoded is valid until the machine next runs. A wire.Call has only this, until Decode.
	Encoded []byte
}

// Decode sets Term and Vars. Its error is a *TrapError.
func (m *Message) Decode() (err error) {
	if m.Term, m.Vars, err = term.Decode(m.Encoded); err != nil {
		return &TrapError{err}
	}
	return nil
}

// Exchange sends a request, in which known are the variables of the message it
// answers, and runs the machine until it replies. If the reply is wire.Lost, or
// the machine outlasts the grace of a stop, the caller must stop and start it.
// After an error other than a *TrapError, nothing was sent.
func (g *Guest) Exchange(kind wire.Request, t term.Term, known []*term.Var) (Message, error) {
	const keptBytes = 1 << 16
	encoded, err := term.Encode(g.encoded[:0], t, known)
	if err != nil {
		return Message{}, err
	}
	if cap(encoded) <= keptBytes {
		g.encoded = encoded
	}
	return g.ExchangeEncoded(kind, encoded)
}

// ExchangeEncoded is Exchange for a term that is already encoded.
func (g *Guest) ExchangeEncoded(kind wire.Request, encoded []byte) (message Message, err error) {
	if err := g.Post(encoded); err != nil {
		return message, err
	}
	if message.Kind, err = g.run(kind, uint32(len(encoded))); err != nil || message.Kind == wire.Lost {
		return message, err
	}
	if message.Encoded, err = g.Collect(); err == nil && message.Kind != wire.Call {
		err = message.Decode()
	}
	return message, err
}

func (g *Guest) run(kind wire.Request, length uint32) (wire.Reply, error) {
	for stop := &g.System.Stop; ; kind = wire.Continue {
		reply, err := g.call(g.resume, uint32(kind), length)
		if wire.Reply(reply) == wire.Paused {
			g.System.AllowWaits()
		}
		var accepted uint32
		switch {
		case err != nil || wire.Reply(reply) != wire.Paused:
			return wire.Reply(reply), err
		case stop.Overdue():
			return wire.Lost, nil
		case stop.Due():
			if accepted, err = g.call(g.interrupt, uint32(wire.ToStop), 0); accepted != 0 {
				stop.Delivered()
			}
		case g.HasEvent.Load():
			_, err = g.call(g.interrupt, uint32(wire.ForEvent), 0)
		case g.Watcher != nil:
			err = g.Watcher.Paused(g)
		}
		if err != nil {
			return wire.Lost, err
		}
	}
}

// Post puts bytes in the mailbox.
func (g *Guest) Post(message []byte) error {
	box, err := g.readMailbox()
	if err == nil && uint64(len(message)) > uint64(box.Room) {
		var reserved uint32
		if reserved, err = g.call(g.reserve, uint32(len(message)), 0); err != nil {
			return err
		} else if reserved == 0 {
			return ErrNoRoom
		}
		box, err = g.readMailbox()
	}
	if err != nil {
		return err
	}
	room, err := g.bytes(box.Addr, uint32(len(message)))
	copy(room, message)
	return err
}

// Collect returns the bytes in the mailbox, which are valid until the machine next runs.
func (g *Guest) Collect() ([]byte, error) {
	box, err := g.readMailbox()
	if err != nil {
		return nil, err
	}
	return g.bytes(box.Addr, box.Length)
}

func (g *Guest) readMailbox() (wire.Mailbox, error) {
	fields, err := g.bytes(g.mailbox, 12)
	if err != nil {
		return wire.Mailbox{}, err
	}
	le := binary.LittleEndian
	return wire.Mailbox{Addr: le.Uint32(fields), Length: le.Uint32(fields[4:]), Room: le.Uint32(fields[8:])}, nil
}

func (g *Guest) bytes(addr, size uint32) ([]byte, error) {
	memory, end := g.Instance.Memory(), uint64(addr)+uint64(size)
	if end > uint64(len(memory)) {
		return nil, &TrapError{fmt.Errorf("the module named %d bytes at address %d, outside its memory", size, addr)}
	}
	return memory[addr:end], nil
}

// killAfterGrace ends the instance if a call outlasts a stop by twice its grace.
func (g *Guest) killAfterGrace() (dismiss func()) {
	returned, stop, kill := make(chan struct{}), g.System.Stop, g.kill
	go func() {
		select {
		case <-returned:
			return
		case <-stop.Done:
		}
		select {
		case <-returned:
		case <-time.After(2 * stop.Grace):
			kill()
		}
	}()
	return func() { close(returned) }
}

func (g *Guest) call(f engine.Func, a, b uint32) (uint32, error) {
	if g.Code.enforced {
		defer g.killAfterGrace()()
	}
	result, err := f(a, b)
	if err != nil {
		g.trapped = true
		return 0, &TrapError{err}
	}
	return result, nil
}

// Handle, embedded in a public type, lets this module's other packages reach
// that type's Guest while its users cannot.
type Handle struct{ guest *Guest }

func (h Handle) held() *Guest { return h.guest }

// Hold returns a Handle for g.
func Hold(g *Guest) Handle { return Handle{g} }

// Of returns the Guest of a value that embeds a Handle.
func Of(holder interface{ held() *Guest }) *Guest { return holder.held() }
