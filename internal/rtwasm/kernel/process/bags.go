package process

import (
	"github.com/plwasm/plwasm/internal/rtwasm/kernel/vm"
	"github.com/plwasm/plwasm/internal/rtwasm/layout"
	"github.com/plwasm/plwasm/internal/wasmgen/mem"
)

// A bag collects the solutions of a findall, off the heap. It holds a list
// whose addresses count from the start of results, so one pass brings it back.
type bag struct {
	Barrier  uint32 // of the branch that closes it
	start    int
	lastTail int // the cell that leads on from the last element, or 0

	// The attributes of all the solutions, as in a vm.Packed.
	pairs Word
	count uint32
}

func init() {
	vm.Define0("$open_bag", openBag)
	vm.Define1("$open_bag", openBagFor)
	vm.Define1("$close_bag", closeBagFor)
	vm.Define1("$add_to_bag", addToBag)
	vm.Define2("$close_bag", closeBag)
}

func openBag() bool {
	Own.Bags.Push(bag{Barrier: Barrier(), start: Own.Results.Len(), pairs: vm.Nil()})
	return true
}

// openBagFor begins findall/3, whose last argument it checks.
func openBagFor(list Word) bool {
	if !list.IsVar() {
		callee := vm.Callee
		vm.Callee = SystemPred("findall", 3)
		vm.MustPartialList(list)
		vm.Callee = callee
	}
	return openBag()
}

func closeBagFor(list Word) bool { return closeBag(list, vm.Nil()) }

func offsetOf(index int) mem.Addr { return mem.Addr(index) * cellSize }

func addToBag(solution Word) bool {
	if Own.Bags.Len() == 0 {
		return false
	}
	start := vm.AllocateInline(2)
	cell := layout.Pointer(vm.Functor(".", 2), start)
	b, at := Own.Bags.Last(), Own.Results.Len()
	packed := vm.Pack(solution, vm.Moved(b.pairs, start-offsetOf(at)))
	*cell.ArgCell(1), *cell.ArgCell(0) = vm.Nil(), packed.Term
	cells := uint32(vm.H-start) / cellSize
	if Own.Results.Cap()-at < int(cells) {
		Own.Results.Reserve(int(cells))
	}
	Own.Results.Truncate(at + int(cells))
	vm.MoveCells(mem.AddrOf(Own.Results.At(at)), start, cells, offsetOf(at)-start)
	vm.H = start
	b.pairs, b.count = vm.Moved(packed.Pairs, offsetOf(at)-start), b.count+packed.Count
	if b.lastTail != 0 {
		*Own.Results.At(b.lastTail) = layout.Pointer(cell.Key(), offsetOf(at))
	}
	b.lastTail = at + 1
	return true
}

func closeBag(list, tail Word) bool {
	if Own.Bags.Len() == 0 {
		return false
	}
	b, all := *Own.Bags.Last(), tail
	if cells := Own.Results.Len() - b.start; cells != 0 {
		start := vm.Allocate(uint64(cells))
		distance := start - offsetOf(b.start)
		vm.MoveCells(start, mem.AddrOf(Own.Results.At(b.start)), uint32(cells), distance)
		*layout.Cell(offsetOf(b.lastTail) + distance) = tail
		all = layout.Pointer(vm.Functor(".", 2), start)
		vm.Unpack(vm.Moved(b.pairs, distance), b.count)
	}
	ok := vm.Unify(list, all)
	popBag()
	return ok
}

func popBag() {
	Own.Results.Truncate(Own.Bags.Pop().start)
	if Own.Bags.Len() == 0 && Own.Results.Cap() > KeptScratch {
		Own.Results.Release()
	}
}

// DropBags drops the bags that were opened above the choice point with a barrier.
func DropBags(barrier uint32) {
	for Own.Bags.Len() > 0 && Own.Bags.Last().Barrier >= barrier {
		popBag()
	}
}
