// Package engine is what plwasm needs from a WebAssembly engine, with an
// implementation on wazero and a disk cache for compiled code.
package engine

import (
	"context"

	"github.com/plwasm/plwasm/internal/wasihost"
)

// Engine compiles modules.
type Engine interface {
	Compile(ctx context.Context, wasm []byte, options Options) (Module, error)
}

// Options say how a module is compiled.
type Options struct {
	// Engine is wazero if nil.
	Engine Engine

	// CacheDir, if not empty, keeps compiled code between processes.
	CacheDir string

	// Enforce makes an instance end when its context does, whatever its code does.
	Enforce bool
}

// Compile compiles a module on the engine that options name.
func Compile(ctx context.Context, wasm []byte, options Options) (Module, error) {
	if options.Engine == nil {
		return compileOnWazero(ctx, wasm, options)
	}
	return options.Engine.Compile(ctx, wasm, options)
}

// Module is compiled code. It is safe for concurrent use.
type Module interface {
	// Instantiate makes an instance whose memory never passes maxBytes. If the
	// module was compiled with Enforce, the end of ctx ends the instance.
	Instantiate(ctx context.Context, system *wasihost.System, maxBytes uint64) (Instance, error)

	// Extend compiles a module whose imports are all exports of this one, and
	// whose types start with this one's. It uses no cache and enforces nothing.
	Extend(ctx context.Context, wasm []byte) (Extension, error)

	// Close frees the code. No instance or extension may be left.
	Close()
}

// Extension is compiled code that an instance can join.
type Extension interface {
	// Close frees the code. No instance that has joined it may be left.
	Close()
}

// Instance is a module with a memory of its own.
type Instance interface {
	// Attach gives the instance another outside world.
	Attach(system *wasihost.System)

	// CanJoin reports whether tail calls between the instance and an extension take no stack.
	CanJoin() bool

	// Join instantiates an extension of its module, for as long as it lasts itself.
	Join(extension Extension) error

	// Memory returns linear memory, valid until the next call or Grow.
	Memory() []byte

	// Grow adds pages to linear memory, and reports whether it could.
	Grow(pages uint32) bool

	// Func returns an export that has that many 32-bit parameters, at most
	// two, and at most one result. It returns nil if there is none.
	Func(name string, params int) Func

	Close()
}

// Func is an exported function. It ignores arguments that it has no parameter for.
type Func func(a, b uint32) (uint32, error)
