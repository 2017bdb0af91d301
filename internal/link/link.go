// Package link makes a module of the runtime and a snapshot. It needs no engine,
// so the toolchain and the playground's compiler share it, and give the same bytes.
package link

import (
	"slices"
	"strings"

	"github.com/plwasm/plwasm/internal/compiler"
	"github.com/plwasm/plwasm/internal/wasmgen/wasm"
)

// Options adjust linking. The zero value is what `plwasm build` does by default.
type Options struct {
	Emulate  bool // compile nothing
	Stripped bool // the snapshot was made after '$strip'/0
	KeepSAM  bool // for Program.SAM
	Names    bool // keep the names of functions
}

// Program is the runtime with a program added to it.
type Program struct {
	Module   *wasm.Module
	compiled *compiler.Result
	names    bool
}

// New links the program in snapshot with the runtime that made it.
func New(runtime, snapshot []byte, options Options) (*Program, error) {
	module, err := wasm.Decode(runtime)
	if err != nil {
		return nil, err
	}
	p := &Program{Module: module, compiled: &compiler.Result{}, names: options.Names}
	if options.Stripped {
		stripTable(module, snapshot)
	}
	if options.Emulate {
		module.SetMemory(snapshot)
	} else if p.compiled, err = compiler.Compile(module, snapshot, compiler.Options{KeepSAM: options.KeepSAM}); err != nil {
		return nil, err
	}
	return p, nil
}

// SAM returns the text of the compiled predicates in their intermediate form.
func (p *Program) SAM() string { return p.compiled.SAM() }

// WAT returns the text of the compiled predicates as Wasm.
func (p *Program) WAT() string { return p.compiled.WAT(p.Module) }

// Finish returns the module's file, without the exports through which the
// compiler finds its way in the runtime. The Program is then of no more use.
func (p *Program) Finish() []byte {
	p.Module.Exports = slices.DeleteFunc(p.Module.Exports, func(e wasm.Export) bool {
		return e.Name != "memory" && e.Name != "_start" && !strings.HasPrefix(e.Name, "plwasm_")
	})
	packMemory(p.Module, p.Module.InitialMemory())
	p.Module.RemoveDeadCode()
	return p.Module.Encode(wasm.EncodeOptions{Names: p.names})
}
