// Package compiler makes the predicates in a snapshot native. It is a
// pure function of the runtime and the snapshot, and needs no engine.
//
// The stages are its subpackages: image reads the clauses, analyse finds what they may do,
// plan decides what code each predicate gets, lower makes that as SAM, optimise
// improves it, and emit links it into the module as Wasm.
package compiler

import (
	"cmp"
	"errors"
	"fmt"
	"strings"

	"github.com/plwasm/plwasm/internal/compiler/emit"
	"github.com/plwasm/plwasm/internal/compiler/image"
	"github.com/plwasm/plwasm/internal/compiler/lower"
	"github.com/plwasm/plwasm/internal/compiler/plan"
	"github.com/plwasm/plwasm/internal/compiler/sam"
	"github.com/plwasm/plwasm/internal/wasmgen/wasm"
)

// Options adjust a compilation. The zero value is the default.
type Options struct {
	// Off names passes to leave out.
	Off []string

	// Verify checks the SAM after lowering, and after each pass.
	Verify bool

	// KeepSAM keeps the text of the SAM in the Result.
	KeepSAM bool

	// Stopped, unless nil, is asked before each function. Its error ends the compilation.
	Stopped func() error
}

// Result is what a compilation added to the module.
type Result struct {
	plans   []*plan.Plan
	texts   []string
	indexes []uint32
}

// Compile appends native code for the snapshot's predicates to module,
// which must be the runtime that made the snapshot, and makes the snapshot the
// module's initial memory. It changes no function or table slot that was there.
func Compile(module *wasm.Module, snapshot []byte, options Options) (result *Result, err error) {
	c := &compilation{}
	defer c.recover(&err)
	m := image.Read(snapshot)
	result = &Result{plans: plan.Program(m)}
	linker := emit.NewLinker(module, m.Link)
	linker.Declare(c.declare(m, options.native(result.plans)))
	lowered, linked := make(chan []*sam.Function, backlog), make(chan error, 1)
	go func() { linked <- result.link(linker, lowered, options) }()
	if err := errors.Join(c.lowerAll(lowered, options), <-linked); err != nil {
		return nil, err
	}
	options.finish(linker)
	var patch image.Patch
	newInstallation(c.program, c.plans).write(&patch, linker, m.Link)
	memory := m.Memory()
	patch.Apply(memory)
	module.SetMemory(memory)
	return result, nil
}

// backlog is how many predicates may lie lowered, waiting to be linked.
const backlog = 16

// link takes all that comes, even after an error.
func (r *Result) link(linker *emit.Linker, lowered <-chan []*sam.Function, options Options) (err error) {
	defer func() {
		for range lowered {
		}
	}()
	defer (&compilation{doing: "linking"}).recover(&err)
	for functions := range lowered {
		r.indexes = append(r.indexes, linker.Add(functions)...)
		for _, f := range functions {
			if options.KeepSAM {
				r.texts = append(r.texts, f.String())
			}
			f.Code = nil // it is many times the size of the Wasm
		}
	}
	return nil
}

// A compilation turns a panic into an error that says what it was doing.
type compilation struct {
	program *lower.Program
	plans   []*plan.Plan // those that give code
	doing   string
}

// A stop is the panic that carries the error of Options.Stopped.
type stop struct{ reason error }

func (o Options) heedStop() {
	if o.Stopped != nil {
		if reason := o.Stopped(); reason != nil {
			panic(stop{reason})
		}
	}
}

func (c *compilation) recover(err *error) {
	switch fault := recover().(type) {
	case nil:
	case stop:
		*err = fault.reason
	default:
		*err = fmt.Errorf("internal compiler error while %s: %v", cmp.Or(c.doing, "reading the program"), fault)
	}
}

// declare returns the entry functions that plans give.
func (c *compilation) declare(m *image.Image, plans []*plan.Plan) (entries []*sam.Function) {
	c.program, c.plans = lower.NewProgram(m, plans), plans
	for _, p := range plans {
		if entry := c.program.Code(p.Pred).Entry; entry != nil {
			entries = append(entries, entry)
		}
	}
	return entries
}

// lower passes on the functions of each declared predicate, and then of each variant.
func (c *compilation) lower(options Options, take func([]*sam.Function)) {
	improve := func(f *sam.Function) {
		options.heedStop()
		c.doing = "compiling " + f.Name
		options.improve(f)
	}
	for _, p := range c.plans {
		c.doing = "compiling " + p.Pred.String()
		take(c.program.Predicate(p.Pred, improve))
	}
	c.program.Variants(improve, take)
}

func (c *compilation) lowerAll(lowered chan<- []*sam.Function, options Options) (err error) {
	defer close(lowered)
	defer c.recover(&err)
	c.lower(options, func(functions []*sam.Function) { lowered <- functions })
	return nil
}

// Plan returns the text of the plans for the program's own predicates.
func (r *Result) Plan() string {
	var texts []string
	for _, p := range r.plans {
		if !p.Pred.InLibrary() || p.Private {
			texts = append(texts, p.String())
		}
	}
	return strings.Join(texts, "\n")
}

// SAM returns the text of the new code in its intermediate form, if Options.KeepSAM was set.
func (r *Result) SAM() string { return strings.Join(r.texts, "\n") }

// WAT returns the text of the new functions of module.
func (r *Result) WAT(module *wasm.Module) string { return module.FuncText(r.indexes...) }
