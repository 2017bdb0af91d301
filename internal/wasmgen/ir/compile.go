package ir

import (
	"slices"

	"github.com/plwasm/plwasm/internal/wasmgen/wasm"
)

// Optimise improves every function that the program reaches, callees first.
func (p *Program) Optimise() {
	for _, f := range p.reachable() {
		if f.Import == nil {
			f.tidyFlow()
		}
	}
	funcs := p.reachable()
	for _, f := range p.entries() {
		f.references++
	}
	for _, f := range funcs {
		f.eachCallee(func(callee *Func) { callee.references++ })
	}
	for _, f := range funcs {
		if f.Import == nil {
			f.optimise()
		}
	}
	// Last, so that no inlining follows to hide an offset behind a name.
	for _, f := range p.reachable() {
		if f.Import == nil {
			f.reuseValues()
			f.simplify()
			f.probeRecords()
			f.probeStatics(p.StaticEnd)
		}
	}
}

func (f *Func) optimise() {
	f.cutDeadEnds()
	f.loopOnSelf()
	f.tidyFlow()
	f.propagate()
	f.inlineCalls()
	f.simplify()
	// What was inlined may have made more arguments constant.
	if f.inlineCalls() {
		f.simplify()
	}
	f.summarise()
}

// simplify runs the passes within one function until they find little more to do.
func (f *Func) simplify() {
	const maxRounds = 8
	f.tidyFlow()
	for round, changed := 0, true; changed && round < maxRounds; round++ {
		blocks := len(f.Blocks)
		f.propagate()
		changed = f.forward()
		changed = f.promoteSlots() || changed
		changed = f.threadJumps() || changed
		f.tidyFlow()
		changed = changed || len(f.Blocks) != blocks
	}
	f.renumberVars()
}

// entries returns the functions that can be called from outside.
func (p *Program) entries() []*Func { return slices.Concat(p.Roots, p.Table[1:]) }

func (f *Func) eachCallee(visit func(*Func)) {
	f.each(func(s *Stmt) {
		if s.Callee != nil {
			visit(s.Callee)
		}
	})
}

// reachable returns the functions in use. Cycles aside, callees come first.
func (p *Program) reachable() []*Func {
	var funcs []*Func
	seen := map[*Func]bool{}
	var visit func(*Func)
	visit = func(f *Func) {
		if !seen[f] {
			seen[f] = true
			f.eachCallee(visit)
			funcs = append(funcs, f)
		}
	}
	for _, f := range p.entries() {
		visit(f)
	}
	return funcs
}

// mayUnwind reports whether s can end with an unwinding under way. Any indirect
// call can, since functions may join the table later.
func (s *Stmt) mayUnwind() bool {
	if s.Callee != nil {
		return !s.Caught && s.Callee.mayUnwind
	}
	return s.Op == Unwind || s.Type != nil && !s.Caught
}

func findUnwinders(funcs []*Func) {
	for changed := true; changed; {
		changed = false
		for _, f := range funcs {
			if f.mayUnwind || f.NoUnwind {
				continue
			}
			f.each(func(s *Stmt) { f.mayUnwind = f.mayUnwind || s.mayUnwind() })
			changed = changed || f.mayUnwind
		}
	}
}

// Emit adds the program's imports, functions, table and function exports to m,
// which must have none yet.
func (p *Program) Emit(m *wasm.Module) {
	funcs := p.reachable()
	findUnwinders(funcs)
	for _, f := range funcs {
		if f.Import != nil {
			f.index = m.FuncCount()
			m.Imports = append(m.Imports, wasm.Import{Module: f.Import.Module, Name: f.Import.Name, Type: m.AddType(f.Type)})
		}
	}
	funcs = slices.DeleteFunc(funcs, func(f *Func) bool { return f.Import != nil })
	for _, f := range funcs {
		f.index = m.AddFunc(wasm.Func{Name: f.Name, Type: m.AddType(f.Type), Mentions: wasm.SortMentions(f.Mentions)})
	}
	for _, f := range funcs {
		out := m.Func(f.index)
		out.Locals, out.Body = p.emitFunc(m, f)
	}
	for _, f := range p.Table[1:] {
		m.AddTableEntry(f.index)
	}
	for _, f := range p.Roots {
		for _, name := range f.Exports {
			m.Exports = append(m.Exports, wasm.Export{Name: name, Kind: wasm.ExportFunc, Index: f.index})
		}
	}
}
