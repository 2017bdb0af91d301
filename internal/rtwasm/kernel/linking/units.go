package linking

import (
	"github.com/plwasm/plwasm/internal/rtwasm/kernel/store"
	"github.com/plwasm/plwasm/internal/rtwasm/kernel/vm"
	"github.com/plwasm/plwasm/internal/rtwasm/layout"
	"github.com/plwasm/plwasm/internal/wasmgen/mem"
)

func init() { vm.Define0("$keep_queries", keepQueries) }

// What lies in memory already, or may come from a host, opens units too. The linker finds these functions here.
var opened struct{ numbers, unicode, indexing, large, queries func() }

//wasm:opens numbers
func openNumbers() {}

//wasm:opens unicode
func openUnicode() {}

//wasm:opens indexing
func openIndexing() {}

//wasm:opens large
func openLarge() {}

//wasm:opens queries numbers unicode
func openQueries() {}

// keepQueries is '$keep_queries': the stripped module takes any term from its host.
func keepQueries() bool {
	opened.queries = openQueries
	return true
}

// openUnitsFor takes cells that hold only whole boxes.
func openUnitsFor(cells []Word) {
	const beyondASCII = 0x8080808080808080
	for i, boxEnd := 0, 0; i < len(cells); i++ {
		switch w := cells[i]; {
		case i < boxEnd:
			if w&beyondASCII != 0 {
				opened.unicode = openUnicode
			}
		case w.Tag() == layout.TagHeader:
			boxEnd = i + 1 + int(w.BoxCells())
		case w.IsNumber() && !w.IsInt():
			opened.numbers = openNumbers
		case w.IsCallable() && vm.AtomRecord(w).Bytes != vm.AtomRecord(w).Chars:
			opened.unicode = openUnicode
		}
	}
}

func openUnitsForPred(pred *layout.Pred) {
	openUnitsFor([]Word{Word(pred.Name), Word(pred.Module)})
	if store.IsWorthIndexing(pred) {
		opened.indexing = openIndexing
	}
	for link := pred.Clauses.First.At(); link != nil; link = link.Next.At() {
		if link.Clause.At().Shape.Ticks == 0 {
			opened.large = openLarge
		}
		openUnitsFor(mem.Slice[Word](mem.Addr(link.Clause)+layout.ClauseSize, int(link.Clause.At().Cells)))
	}
}
