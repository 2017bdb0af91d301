package engine

import (
	"github.com/plwasm/plwasm/internal/rtwasm/kernel/vm"
	"github.com/plwasm/plwasm/internal/rtwasm/layout"
	"github.com/plwasm/plwasm/internal/wasmgen/mem"
)

// place names a clause, and stays valid when the clause is gone.
type place struct {
	pred   *layout.Pred
	source uint16
	line   uint32
}

const maxPlaces = 12

// The clauses that were running at the latest throw, innermost first.
var thrownAt struct {
	places    [maxPlaces]place
	count     int
	undefined place // the latest to call a procedure that was not defined
}

func init() { vm.Define1("$throw_sites", throwSites) }

func placeOf(instr *layout.Instr) place {
	if instr == nil {
		return place{}
	}
	clause := instr.Clause.At()
	return place{clause.Pred.At(), clause.Source, clause.Line}
}

func noteUndefined() { thrownAt.undefined = placeOf(caller.At()) }

func notePlace(p place) {
	if t := &thrownAt; p.pred != nil && t.count < maxPlaces {
		t.places[t.count] = p
		t.count++
	}
}

//wasm:unit backtraces
func noteThrow(t Word) {
	thrownAt.count = 0
	if vm.Is(t, "error", 2) && vm.Is(t.Arg(0), "existence_error", 2) && t.Arg(0).Arg(0) == vm.Atom("procedure") {
		notePlace(thrownAt.undefined)
	} else if caller != 0 && caller.At().Callee == vm.Callee && caller.At().Last {
		notePlace(placeOf(caller.At())) // it has left no continuation
	}
	next, frame := cont, env
	for n := 0; n < maxPlaces && mem.Addr(frame) != envBase; n++ {
		notePlace(placeOf(instrOf(next)))
		next, frame = frame.At().Cont, frame.At().Prev
	}
}

// throwSites is '$throw_sites'(-Sites): at(Module:Name/Arity, Source, Line) for each clause running at the latest throw.
//
//wasm:opens backtraces
func throwSites(sites Word) bool {
	var list vm.ListBuilder
	for _, p := range thrownAt.places[:thrownAt.count] {
		list.Add(vm.Term3("at", indicatorOf(p.pred), vm.Int(int64(p.source)), vm.Int(int64(p.line))))
	}
	return vm.Unify(sites, list.End(vm.Nil()))
}

// indicatorOf returns Module:Name/Arity.
func indicatorOf(pred *layout.Pred) Word {
	return vm.Term2(":", Word(pred.Module), vm.Indicator(Word(pred.Name), int(pred.Arity)))
}
