package control

import (
	"github.com/plwasm/plwasm/internal/rtwasm/kernel/process"
	"github.com/plwasm/plwasm/internal/rtwasm/kernel/vm"
	"github.com/plwasm/plwasm/internal/rtwasm/layout"
	"github.com/plwasm/plwasm/internal/wasmgen/mem"
)

// Place names a clause, and stays valid when the clause is gone.
type Place struct {
	pred   *layout.Pred
	source uint16
	line   uint32
}

const maxPlaces = 12

// The clauses that were running at the latest throw, innermost first.
var ThrownAt struct {
	places    [maxPlaces]Place
	Count     int
	Undefined Place // the latest to call a procedure that was not defined
}

func init() { vm.Define1("$throw_sites", throwSites) }

func placeOf(instr *layout.Instr) Place {
	if instr == nil {
		return Place{}
	}
	clause := instr.Clause.At()
	return Place{clause.Pred.At(), clause.Source, clause.Line}
}

func noteUndefined() { ThrownAt.Undefined = placeOf(process.Caller.At()) }

func notePlace(p Place) {
	if t := &ThrownAt; p.pred != nil && t.Count < maxPlaces {
		t.places[t.Count] = p
		t.Count++
	}
}

//wasm:unit backtraces
func noteThrow(t Word) {
	ThrownAt.Count = 0
	if vm.Is(t, "error", 2) && vm.Is(t.Arg(0), "existence_error", 2) && t.Arg(0).Arg(0) == vm.Atom("procedure") {
		notePlace(ThrownAt.Undefined)
	} else if process.Caller != 0 && process.Caller.At().Callee == vm.Callee && process.Caller.At().Last {
		notePlace(placeOf(process.Caller.At())) // it has left no continuation
	}
	next, frame := process.Cont, process.Env
	for n := 0; n < maxPlaces && mem.Addr(frame) != process.Own.EnvBase; n++ {
		notePlace(placeOf(process.InstrOf(next)))
		next, frame = frame.At().Cont, frame.At().Prev
	}
}

// throwSites is '$throw_sites'(-Sites): at(Module:Name/Arity, Source, Line) for each clause running at the latest throw.
//
//wasm:opens backtraces
func throwSites(sites Word) bool {
	var list vm.ListBuilder
	for _, p := range ThrownAt.places[:ThrownAt.Count] {
		list.Add(vm.Term3("at", process.IndicatorOf(p.pred), vm.Int(int64(p.source)), vm.Int(int64(p.line))))
	}
	return vm.Unify(sites, list.End(vm.Nil()))
}
