// Package host runs modules that plwasm built, as sandboxed plugins.
//
// [Load] compiles a module once. Each [Machine] made from it has its own
// database and memory, and reaches only what its [Config] grants.
// docs/embedding.md is the guide, and has the table of value conversions.
package host

import (
	"context"
	"errors"
	"sync"

	"github.com/plwasm/plwasm/internal/guest"
	"github.com/plwasm/plwasm/term"
)

// Option changes how [Load] compiles a module.
type Option func(*guest.Options)

// WithCache keeps compiled code in dir, for later processes. A cache that is
// damaged or cannot be written costs only time. Whoever can write to dir can
// run code in this process.
func WithCache(dir string) Option { return func(o *guest.Options) { o.CacheDir = dir } }

// WithEnforcedStops has the engine end a query that outlasts its context, even
// if the module never looks. Use it for modules of unknown origin: it makes
// Prolog several times slower, and a machine that it ends has trapped.
func WithEnforcedStops() Option { return func(o *guest.Options) { o.Enforce = true } }

// Program is a compiled module. It is safe for concurrent use.
type Program struct {
	lock sync.RWMutex
	code *guest.Code // nil once closed
}

// Load compiles a module. It refuses, with the reason, bytes that are not a
// plwasm module, are damaged, or have an interface version that it does not know.
func Load(ctx context.Context, wasm []byte, options ...Option) (*Program, error) {
	var settings guest.Options
	for _, option := range options {
		option(&settings)
	}
	code, err := guest.Compile(ctx, wasm, settings)
	if err != nil {
		return nil, err
	}
	return &Program{code: code}, nil
}

// Close frees the program's code once its machines and pools are closed too.
func (p *Program) Close() error {
	p.lock.Lock()
	defer p.lock.Unlock()
	if p.code != nil {
		p.code.Release()
		p.code = nil
	}
	return nil
}

// New returns a machine that has run the program's initialization goals. If one
// fails or raises an exception, the error is a *[LoadError]. The caller must close
// the machine.
func (p *Program) New(ctx context.Context, config Config) (*Machine, error) {
	m, err := p.instantiate(ctx, config, nil)
	if err != nil {
		return nil, err
	}
	if err := m.load(ctx, term.Atom("initialize")); err != nil {
		return nil, errors.Join(err, m.Close())
	}
	return m, nil
}

// Run runs the program as a command, as any WASI host would: its initialization
// goals, then its entry goals or else a top level. It returns the exit status.
// Failure and uncaught exceptions are reported on config.Stderr, and are not errors.
func (p *Program) Run(ctx context.Context, config Config) (status int, err error) {
	m, err := p.instantiate(ctx, config, nil)
	if err != nil {
		return 0, err
	}
	_, err = m.once(ctx, term.Atom("command"))
	if halt, ok := errors.AsType[*HaltError](err); ok {
		status, err = halt.Status, nil
	}
	return status, errors.Join(err, m.Close())
}

func (p *Program) instantiate(ctx context.Context, config Config, snapshot []byte) (*Machine, error) {
	p.lock.RLock()
	defer p.lock.RUnlock()
	if p.code == nil {
		return nil, ErrClosed
	}
	return newMachine(ctx, p.code, config, snapshot)
}
