// Package translate turns a program in a subset of Go into a Wasm module that
// holds no Go runtime. docs/kernel-subset.md defines the subset.
//
// It type-checks the packages, lowers what the exports reach to package ir, and
// lays out static memory:
//
//	StaticBase | small variables | shadow stack, growing down | variables and constants | StaticEnd
package translate

import (
	"cmp"
	"fmt"
	"go/token"
	"slices"
	"strings"

	"github.com/plwasm/plwasm/internal/wasmgen/wasm"
)

// The names that every translated module exports.
const (
	// InitExport is the function to call first. It initialises the packages.
	InitExport   = "init"
	MemoryExport = "memory"
	TableExport  = "table"
	// UnwindingExport is an i32 global that is not zero from a mem.Unwind until
	// a mem.Try stops it.
	UnwindingExport = "unwinding"
)

const (
	minStaticBase          = 16
	defaultShadowStackSize = 64 << 10
)

// Options control Translate.
type Options struct {
	// StaticBase is the lowest address that the translator may use. It is at least 16.
	StaticBase uint32
	// SmallRoom is for small variables, in bytes. They come first, since a low address is shorter in code.
	SmallRoom uint32
	// ShadowStackSize is the room for locals that live in memory, in bytes. The default is 64 KiB.
	ShadowStackSize uint32
	// Unoptimised turns the optimiser off.
	Unoptimised bool
}

// Info describes a translated module.
type Info struct {
	// StaticEnd is the value of mem.StaticEnd.
	StaticEnd uint32
	// Symbols holds the text of each mem.Symbol, by index.
	Symbols []string
}

// Refusal is one place where a program is not valid Go, or leaves the subset.
type Refusal struct {
	Position token.Position
	Reason   string
}

func (r Refusal) String() string { return fmt.Sprintf("%s: %s", r.Position, r.Reason) }

// Refusals is the error for a program that cannot be translated, sorted by position.
type Refusals []Refusal

func (r Refusals) Error() string {
	lines := make([]string, len(r))
	for i, refusal := range r {
		lines[i] = refusal.String()
	}
	return strings.Join(lines, "\n")
}

// err returns r sorted and without repeats, or nil if it is empty.
func (r Refusals) err() error {
	if len(r) == 0 {
		return nil
	}
	slices.SortFunc(r, func(a, b Refusal) int {
		return cmp.Or(
			cmp.Compare(a.Position.Filename, b.Position.Filename),
			cmp.Compare(a.Position.Offset, b.Position.Offset),
			cmp.Compare(a.Reason, b.Reason))
	})
	return slices.Compact(r)
}

// Translate translates the package in dir and the packages that it imports. It
// keeps what their exported functions and initialisers reach. The same source
// gives the same module. Faults in the source are reported as Refusals.
func Translate(dir string, options Options) (*wasm.Module, *Info, error) {
	source, err := load(dir)
	if err != nil {
		return nil, nil, err
	}
	t := newTranslator(source, options)
	if err := t.run(); err != nil {
		return nil, nil, err
	}
	t.code.Emit(t.module)
	t.module.SetMemory(t.static.bytes)
	return t.module, &Info{StaticEnd: uint32(len(t.static.bytes)), Symbols: t.static.symbols}, nil
}

// Check reports the Refusals in every function and variable of the packages in
// dirs, reachable or not. A generic function is checked where it is used.
func Check(dirs ...string) error {
	source, err := load(dirs...)
	if err != nil {
		return err
	}
	t := newTranslator(source, Options{})
	for _, pkg := range source.requested {
		t.reachAll(pkg)
	}
	return t.run()
}
