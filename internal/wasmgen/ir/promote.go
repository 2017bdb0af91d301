package ir

import (
	"slices"

	"github.com/plwasm/plwasm/internal/wasmgen/wasm"
)

// cell is a scalar inside a slot.
type cell struct {
	offset, size int64
	typ          wasm.ValType
	variable     *Var
}

// slotUse is how a function uses one slot.
type slotUse struct {
	mentions, accesses int
	cells              []cell
	overlaps           bool
}

// promoteSlots turns slots into variables when their addresses serve only to
// load and store, as they do once the methods of a local struct are inlined.
func (f *Func) promoteSlots() (changed bool) {
	if len(f.Slots) == 0 {
		return false
	}
	uses := f.slotUses()
	f.Slots = slices.DeleteFunc(f.Slots, func(slot *Slot) bool {
		use := uses[slot]
		if use.overlaps || use.mentions > use.accesses {
			delete(uses, slot)
			return false
		}
		for i := range use.cells {
			use.cells[i].variable, changed = f.NewVar(use.cells[i].typ), true
		}
		return true
	})
	variableAt := func(address *Expr, offset int64) *Var {
		use := uses[address.Slot]
		if use == nil {
			return nil
		}
		return use.cells[slices.IndexFunc(use.cells, func(c cell) bool { return c.offset == offset })].variable
	}
	f.each(func(s *Stmt) {
		if isStore(s.Op) {
			if v := variableAt(s.Args[0], s.Imm); v != nil {
				*s = Set(v, s.Args[1])
			}
		}
		s.rewrite(func(e *Expr) *Expr {
			if isLoad(e.Op) {
				if v := variableAt(e.Args[0], e.Imm); v != nil {
					return Extend(e.Op, v.Get())
				}
			}
			return nil
		})
	})
	return changed
}

func (f *Func) slotUses() map[*Slot]*slotUse {
	uses := map[*Slot]*slotUse{}
	for _, slot := range f.Slots {
		uses[slot] = &slotUse{}
	}
	f.each(func(s *Stmt) {
		if isStore(s.Op) && s.Args[0].Slot != nil {
			uses[s.Args[0].Slot].access(s.Op, s.Imm, s.Args[1].Type)
		}
		s.walk(func(e *Expr) {
			if e.Slot != nil {
				uses[e.Slot].mentions++
			} else if isLoad(e.Op) && e.Args[0].Slot != nil {
				uses[e.Args[0].Slot].access(e.Op, e.Imm, e.Type)
			}
		})
	})
	return uses
}

func (u *slotUse) access(op wasm.Op, offset int64, t wasm.ValType) {
	u.accesses++
	accessed := cell{offset: offset, size: accessSize(op), typ: t}
	for _, c := range u.cells {
		if c.offset < offset+accessed.size && offset < c.offset+c.size {
			u.overlaps = u.overlaps || c != accessed
			return
		}
	}
	u.cells = append(u.cells, accessed)
}

// Extend returns what a load would read after x was stored at the same width.
func Extend(load wasm.Op, x *Expr) *Expr {
	switch load {
	case wasm.I32Load8S:
		return Apply(wasm.I32Extend8S, wasm.I32, x)
	case wasm.I32Load16S:
		return Apply(wasm.I32Extend16S, wasm.I32, x)
	case wasm.I32Load8U:
		return BinaryConst(wasm.I32And, x, 0xFF)
	case wasm.I32Load16U:
		return BinaryConst(wasm.I32And, x, 0xFFFF)
	}
	return x
}
