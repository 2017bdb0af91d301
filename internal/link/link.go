// Package link makes a module of the runtime and a snapshot. It needs no engine,
// so the toolchain and the playground's compiler share it, and give the same bytes.
package link

import (
	"bytes"
	"io"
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

	// Stopped, unless nil, is asked often. Its error ends the work.
	Stopped func() error
}

// Program is the runtime with a program added to it.
type Program struct {
	Module   *wasm.Module
	compiled *compiler.Result
	names    bool
	stripped bool

	memory []byte // of the finished module, before packing
	size   int    // of its file

	traceable numbers // the slots that stripping may empty; nil if there is none to do
}

// New links the program in snapshot with the runtime that made it.
func New(runtime, snapshot []byte, options Options) (*Program, error) {
	module, err := wasm.Decode(runtime)
	if err != nil {
		return nil, err
	}
	p := &Program{Module: module, compiled: &compiler.Result{}, names: options.Names, stripped: options.Stripped}
	if options.Stripped {
		p.traceable = stripNativeCode(module)
	}
	if options.Emulate {
		module.SetMemory(snapshot)
	} else if p.compiled, err = compiler.Compile(module, snapshot, compiler.Options{KeepSAM: options.KeepSAM, Stopped: options.Stopped}); err != nil {
		return nil, err
	}
	return p, nil
}

// Plan returns the text of what the compiler decided for each predicate.
func (p *Program) Plan() string { return p.compiled.Plan() }

// SAM returns the text of the compiled predicates in their intermediate form.
func (p *Program) SAM() string { return p.compiled.SAM() }

// WAT returns the text of the compiled predicates as Wasm.
func (p *Program) WAT() string { return p.compiled.WAT(p.Module) }

// RemoveTailCalls makes the program run on engines that have none. Only Finish may follow.
func (p *Program) RemoveTailCalls() error {
	p.dropUnused()
	return p.Module.RemoveTailCalls()
}

// A module with more than fewFuncs functions is seldom sent without gzip.
const fewFuncs = 750

// Finish returns the module's file. Only ExplainSize may follow.
func (p *Program) Finish() []byte {
	p.dropUnused()
	p.Module.Compact(len(p.Module.Funcs) > fewFuncs)
	p.memory = p.Module.InitialMemory()
	packMemory(p.Module, bytes.Clone(p.memory), p.stripped)
	file := p.Module.Encode(wasm.EncodeOptions{Names: p.names, Checksum: true})
	p.size = len(file)
	return file
}

// ExplainSize writes a table of the finished module's units: their bytes, and why each is there.
func (p *Program) ExplainSize(w io.Writer) error { return explain(w, p.Module, p.memory, p.size) }

// dropUnused starts with the exports through which the compiler finds its way in the runtime.
func (p *Program) dropUnused() {
	if p.traceable != nil {
		unfuseIfIdle(p.Module)
	}
	p.Module.Exports = slices.DeleteFunc(p.Module.Exports, func(e wasm.Export) bool {
		return e.Name != "memory" && e.Name != "_start" && !strings.HasPrefix(e.Name, "plwasm_")
	})
	if p.traceable == nil {
		if !p.stripped {
			closeToolchainUnits(p.Module)
		}
		p.Module.RemoveDeadCode()
		return
	}
	memory := p.Module.InitialMemory()
	stripKernel(p.Module, memory, p.traceable)
	p.Module.SetMemory(memory)
	p.traceable = nil
}
