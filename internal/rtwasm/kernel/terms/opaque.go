package terms

import (
	"github.com/plwasm/plwasm/internal/rtwasm/kernel/vm"
	"github.com/plwasm/plwasm/internal/rtwasm/layout"
)

var opaqueCount int64

func init() { vm.Define1("$new_opaque", newOpaque) }

// newOpaque is '$new_opaque'(-Term): Term is atomic, and equal only to its own copies.
func newOpaque(t Word) bool {
	box := vm.NewBox(layout.KeyOpaque, layout.CellSize)
	opaqueCount++
	*box.ArgCell(1) = vm.Int(opaqueCount)
	return vm.Unify(t, box)
}
