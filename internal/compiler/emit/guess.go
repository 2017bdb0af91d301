package emit

import (
	"slices"

	"github.com/plwasm/plwasm/internal/compiler/sam"
	"github.com/plwasm/plwasm/internal/wasmgen/wasm"
)

// A jump through the table costs an engine three checks, and the processor a
// prediction. So a return, or a failure, first tries its likeliest targets:
//
//	                        if CP is K: return_call K
//	return_call CP    =>    return_call CP

const (
	maxReturnGuesses  = 4
	maxFailureGuesses = 3
)

// GuessTargets puts guesses in the functions that are to have them. It follows the last Add.
func (l *Linker) GuessTargets() {
	for _, n := range l.flow.nodes {
		l.flow.passOnResumes(n.pred)
	}
	l.flow.spreadRetries(maxFailureGuesses)
	for _, n := range l.flow.nodes {
		f := l.module.Func(l.index(n.function))
		if len(n.pred.resumes) <= maxReturnGuesses {
			l.guess(f, sam.Resume, n.pred.resumes)
		}
		l.guess(f, sam.Retry, n.retries)
	}
}

// guess rewrites the one place at which f goes through the table to a function with a role.
func (l *Linker) guess(f *wasm.Func, role sam.Role, targets []*sam.Function) {
	params := role.Params()
	at := slices.Index(f.Body, wasm.Instr{Op: wasm.ReturnCallIndirect, Imm: int64(l.typeOf(params))})
	if at < 0 || len(targets) == 0 {
		return
	}
	slot := uint32(len(l.module.Types[f.Type].Params) + len(f.Locals))
	f.Locals = append(f.Locals, wasm.I32, wasm.I32)
	var keep, pass wasm.Code
	if keep.Set(slot); params > 0 {
		keep.Set(slot + 1)
		pass.Get(slot + 1)
	}
	code := keep
	for _, target := range targets {
		code = append(*code.Get(slot).U32(l.Slot(target)).Op(wasm.I32Eq).If(wasm.Void), pass...)
		code.Imm(wasm.ReturnCall, l.index(target)).End()
	}
	code = append(code, pass...)
	f.Body = slices.Insert(f.Body, at, *code.Get(slot)...)
}
