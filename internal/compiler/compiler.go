// Package compiler makes the static predicates in a snapshot native. It is a
// pure function of the runtime and the snapshot, and needs no engine.
//
// The stages are its subpackages: image reads the clauses, lower turns them into
// SAM, optimise improves that, and emit links it into the module as Wasm.
package compiler

import (
	"cmp"
	"fmt"
	"strings"

	"github.com/plwasm/plwasm/internal/compiler/emit"
	"github.com/plwasm/plwasm/internal/compiler/image"
	"github.com/plwasm/plwasm/internal/compiler/lower"
	"github.com/plwasm/plwasm/internal/compiler/optimise"
	"github.com/plwasm/plwasm/internal/compiler/sam"
	"github.com/plwasm/plwasm/internal/rtwasm/layout"
	"github.com/plwasm/plwasm/internal/wasmgen/wasm"
)

// Options adjust a compilation. The zero value is the default.
type Options struct {
	// Unoptimised leaves the SAM as lowering made it.
	Unoptimised bool
}

// Result is what a compilation added to the module.
type Result struct {
	functions []*sam.Function
	indexes   []uint32
}

// Past these limits the emulator is smaller, and no slower. They also keep what
// one function uses of the stacks within layout.MaxTicks.
const (
	maxArity   = 32
	maxCells   = 448
	maxClauses = 256
	maxFacts   = 64 // a larger table of facts gains more from the emulator's indexes
	maxTotal   = 20000
)

// Compile appends native code for the snapshot's static predicates to module,
// which must be the runtime that made the snapshot, and makes the snapshot the
// module's initial memory. It changes no function or table slot that was there.
func Compile(module *wasm.Module, snapshot []byte, options Options) (result *Result, err error) {
	c := &compilation{}
	defer c.recover(&err)
	m := image.Read(snapshot)
	preds := choose(m)
	entries, functions := c.lower(m, preds, options)
	c.doing, result = "linking", &Result{functions: functions}
	linker := emit.NewLinker(module, m.Link)
	result.indexes = linker.Add(result.functions)
	for i, pred := range preds {
		pred.Code, pred.Ticks = linker.Slot(entries[i]), uint16(entries[i].Ticks)
	}
	module.SetMemory(m.Memory())
	return result, nil
}

// A compilation turns a panic into an error that says what it was doing.
type compilation struct{ doing string }

func (c *compilation) recover(err *error) {
	if fault := recover(); fault != nil {
		*err = fmt.Errorf("internal compiler error while %s: %v", cmp.Or(c.doing, "reading the program"), fault)
	}
}

// lower returns the entry function of each predicate, and all the functions.
func (c *compilation) lower(m *image.Image, preds []*image.Pred, options Options) (entries, all []*sam.Function) {
	program := lower.NewProgram(m, preds)
	for _, pred := range preds {
		c.doing = "compiling " + pred.String()
		functions := program.Predicate(pred, func(f *sam.Function) { optimise.Function(f, !options.Unoptimised) })
		entries, all = append(entries, functions[0]), append(all, functions...)
	}
	return entries, all
}

func choose(m *image.Image) []*image.Pred {
	var preds []*image.Pred
	total := uint32(0)
	for _, pred := range m.Preds {
		if total+pred.Count <= maxTotal && isWorthCompiling(pred) {
			preds, total = append(preds, pred), total+pred.Count
		}
	}
	return preds
}

func isWorthCompiling(pred *image.Pred) bool {
	if !pred.MayGoNative() || pred.Count == 0 || pred.Count > maxClauses || pred.Arity > maxArity {
		return false
	}
	onlyFacts := true
	for size := range pred.Sizes {
		if size.Cells > maxCells || size.Slots >= layout.CutSlot {
			return false
		}
		onlyFacts = onlyFacts && size.IsFact
	}
	return !onlyFacts || pred.Count <= maxFacts
}

// SAM returns the text of the new code in its intermediate form.
func (r *Result) SAM() string {
	texts := make([]string, len(r.functions))
	for i, f := range r.functions {
		texts[i] = f.String()
	}
	return strings.Join(texts, "\n")
}

// WAT returns the text of the new functions of module.
func (r *Result) WAT(module *wasm.Module) string { return module.FuncText(r.indexes...) }
