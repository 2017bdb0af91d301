package host

import (
	"bytes"
	"context"
	"errors"
	"fmt"
	"io"
	"maps"
	"sync"
	"sync/atomic"

	"github.com/plwasm/plwasm/internal/engine"
	"github.com/plwasm/plwasm/internal/guest"
	"github.com/plwasm/plwasm/term"
)

type handle = guest.Handle

// Machine is a running program with a database of its own.
//
// One goroutine at a time may use it, except for Post; any other gets
// [ErrBusy]. Queries nest: a foreign predicate, or the body of a loop over
// solutions, may run queries on the same machine.
type Machine struct {
	handle
	guest  *guest.Guest
	config Config

	// lock is held except while the caller's own code runs.
	lock    sync.Mutex
	refusal error    // why the machine does no more work
	queries []*query // the open ones, outermost first
	foreignState

	closed    atomic.Bool
	eventLock sync.Mutex
	events    term.List
}

func newMachine(ctx context.Context, code *guest.Code, config Config, snapshot []byte) (*Machine, error) {
	if err := ctx.Err(); err != nil {
		return nil, err
	}
	system, err := config.newSystem()
	if err != nil {
		return nil, err
	}
	system.Stop = config.stopWhen(ctx.Done())
	g, err := guest.New(code, system, config.MemoryLimit, snapshot)
	if err != nil {
		return nil, publicError(err)
	}
	if err := g.Start(guest.NewWorld); err != nil {
		g.Close()
		return nil, publicError(err)
	}
	return &Machine{handle: guest.Hold(g), guest: g, config: config}, nil
}

func publicError(err error) error {
	if trap, ok := errors.AsType[*guest.TrapError](err); ok {
		return &TrapError{trap.Cause}
	}
	if errors.Is(err, guest.ErrNoRoom) {
		return &LimitError{"memory"}
	}
	return err
}

// noteTrap makes the machine refuse work if err is a trap, and returns err in public form.
func (m *Machine) noteTrap(err error) error {
	err = publicError(err)
	if _, trapped := err.(*TrapError); trapped {
		m.refusal = err
	}
	return err
}

// enter takes the lock, unless it returns an error.
func (m *Machine) enter(ctx context.Context) error {
	if !m.lock.TryLock() {
		return ErrBusy
	}
	err := m.refusal
	if err == nil {
		err = ctx.Err()
	}
	if err != nil {
		m.lock.Unlock()
	}
	return err
}

// Close flushes the machine's files and frees its memory. It is an error if the
// flush fails. Open queries end with [ErrClosed]. Closing twice does nothing.
func (m *Machine) Close() error {
	if !m.lock.TryLock() {
		return ErrBusy
	}
	defer m.lock.Unlock()
	if m.closed.Load() {
		return nil
	}
	var err error
	if m.refusal == nil && (m.config.AllFiles || len(m.config.Mounts) > 0) {
		expired := make(chan struct{})
		close(expired)
		m.guest.System.PrepareToClose()
		m.guest.System.Stop = m.config.stopWhen(expired)
		if _, err = m.guest.Stop(guest.NewWorld); err == nil && m.guest.System.LostOutput() {
			err = errors.New("some output could not be written to a file that was left open")
		}
	}
	m.refusal = ErrClosed
	m.closed.Store(true)
	m.guest.Close()
	return publicError(err)
}

// Consult loads source text, under a name that its diagnostics will carry. Text
// consulted again under one name replaces what was there. The clauses that are
// sound are kept even if the result is a *[LoadError].
func (m *Machine) Consult(ctx context.Context, name string, source io.Reader) error {
	text, err := io.ReadAll(io.LimitReader(source, engine.MaxMemory))
	if err != nil {
		return fmt.Errorf("reading %s: %w", name, err)
	}
	return m.load(ctx, term.New("consult", term.Atom(name), term.String(decodeSource(text))))
}

// load runs a task whose result is 0 if all went well.
func (m *Machine) load(ctx context.Context, task term.Term) error {
	q := query{ctx: ctx, collecting: true}
	result, err := m.solve(&q, task, nil)
	if err == nil && result != term.Int(0) {
		return &LoadError{q.diagnostics}
	}
	return err
}

// Assert adds the fact name(args...) after the others of its predicate.
func (m *Machine) Assert(ctx context.Context, name string, args ...any) error {
	var fact term.Term = term.Atom(name)
	if len(args) > 0 {
		terms, err := ToTerm(args)
		if err != nil {
			return err
		}
		fact = term.New(term.Atom(name), terms.(term.List)...)
	}
	// With a body of its own, the clause is a fact even if name is :- or the like.
	clause := term.New(":-", fact, term.Atom("true"))
	_, err := m.once(ctx, term.New("goal", term.New(":", term.Atom("system"), term.New("assertz",
		term.New(":", term.Atom("user"), clause))), term.List{}))
	return err
}

// Post makes the machine run goal once, between two steps of its running query or
// during a wait, or else before its next query.
// Any goroutine may call it, and it does not wait.
// Failure of goal is ignored, and an exception is raised in the query.
func (m *Machine) Post(goal term.Term) error {
	if _, err := term.Encode(nil, goal, nil); err != nil {
		return err
	}
	m.eventLock.Lock()
	defer m.eventLock.Unlock()
	if m.closed.Load() {
		return ErrClosed
	}
	m.events = append(m.events, goal)
	m.guest.HasEvent.Store(true)
	m.guest.System.EndWaits()
	return nil
}

func (m *Machine) takeEvents() (goals term.List) {
	m.eventLock.Lock()
	defer m.eventLock.Unlock()
	goals, m.events = m.events, nil
	m.guest.HasEvent.Store(false)
	return goals
}

// Clone returns an independent machine with the same database, global variables,
// flags, foreign predicates and Config, and no open files. No query may be open.
func (m *Machine) Clone(ctx context.Context) (*Machine, error) {
	pool, err := NewPool(ctx, m)
	if err != nil {
		return nil, err
	}
	twin, err := pool.Get(ctx)
	return twin, errors.Join(err, pool.Close())
}

// Pool hands out fresh machines that all start in one state, so that nothing
// passes from one request to the next. It is safe for concurrent use.
type Pool struct {
	program    Program
	config     Config
	snapshot   []byte
	predicates map[indicator]*foreignPredicate
}

// NewPool returns a pool of clones of prepared as it is now. The pool does not
// need that machine afterwards.
func NewPool(ctx context.Context, prepared *Machine) (*Pool, error) {
	m := prepared
	if err := m.enter(ctx); err != nil {
		return nil, err
	}
	defer m.lock.Unlock()
	if len(m.queries) > 0 {
		return nil, ErrBusy
	}
	m.guest.System.Stop = m.config.stopWhen(ctx.Done())
	state, err := m.guest.Stop(guest.SameWorld)
	if err == nil {
		state = bytes.Clone(state)
		err = m.guest.Start(guest.SameWorld)
	}
	if err != nil {
		m.refusal = publicError(err)
		return nil, m.refusal
	}
	m.guest.Code.Hold()
	return &Pool{Program{code: m.guest.Code}, m.config, state, maps.Clone(m.predicates)}, nil
}

// Get returns a fresh machine, which the caller must close.
func (p *Pool) Get(ctx context.Context) (*Machine, error) {
	m, err := p.program.instantiate(ctx, p.config, p.snapshot)
	if err != nil {
		return nil, err
	}
	m.predicates = maps.Clone(p.predicates)
	return m, nil
}

// Close makes Get refuse. Machines that it has given out go on working.
func (p *Pool) Close() error { return p.program.Close() }
