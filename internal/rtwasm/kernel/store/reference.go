package store

import (
	"github.com/plwasm/plwasm/internal/rtwasm/kernel/arena"
	"github.com/plwasm/plwasm/internal/rtwasm/kernel/vm"
	"github.com/plwasm/plwasm/internal/rtwasm/layout"
	"github.com/plwasm/plwasm/internal/wasmgen/mem"
)

// A reference is '$clause'(ID, Born). Entry ID-1 of the table is the clause or,
// when odd, twice the next free ID plus 1. No two clauses share Born, so a
// stale or forged reference finds nothing.
var (
	references    arena.Vector[mem.Addr]
	freeReference uint32
)

// ReserveReference makes sure that the next Reference does not unwind.
func ReserveReference() {
	references.Reserve(1)
	vm.Reserve(2)
}

// Reference returns the term that names a clause that is not erased.
func Reference(clause *layout.Clause) Word {
	if clause.ID == 0 && freeReference == 0 {
		references.Push(mem.AddrOf(clause))
		clause.ID = uint32(references.Len())
	} else if clause.ID == 0 {
		entry := references.At(int(freeReference - 1))
		clause.ID, freeReference = freeReference, uint32(*entry>>1)
		*entry = mem.AddrOf(clause)
	}
	return vm.Term2("$clause", vm.Int(int64(clause.ID)), vm.Int(int64(clause.Born)))
}

func dropReference(clause *layout.Clause) {
	if clause.ID != 0 {
		*references.At(int(clause.ID - 1)) = mem.Addr(freeReference<<1 | 1)
		freeReference, clause.ID = clause.ID, 0
	}
}

// Referenced returns the clause that ref names, or nil if it is erased.
func Referenced(ref Word) *layout.Clause {
	if !vm.Is(ref, "$clause", 2) || !ref.Arg(0).IsInt() {
		vm.Expected("db_reference", ref)
	}
	id := ref.Arg(0).Int()
	if id < 1 || id > int64(references.Len()) || *references.At(int(id - 1))&1 != 0 {
		return nil
	}
	clause := mem.At[layout.Clause](*references.At(int(id - 1)))
	if ref.Arg(1) != vm.Int(int64(clause.Born)) {
		return nil
	}
	return clause
}
