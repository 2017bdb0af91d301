package optimise

import (
	"slices"

	"github.com/plwasm/plwasm/internal/compiler/sam"
	"github.com/plwasm/plwasm/internal/rtwasm/layout"
)

// ParkRegisters keeps values in memory across the rare calls of the kernel:
//
//	                            [parked+0] = a1
//	r1 = QuickUnify(a2, a3) =>  r1 = QuickUnify(a2, a3)
//	                            a1 = [parked+0]
//
// An engine cannot tell that a call is rare. It would spill what lives across
// one, or save the registers that hold it, on every path through the function.
func ParkRegisters(f *sam.Function) {
	if !f.Roomy || !slices.ContainsFunc(f.Code, func(in sam.Instr) bool { return in.Op.Has(sam.Calls) }) {
		return
	}
	live, code := newLiveness(), make([]sam.Instr, 0, 2*len(f.Code)) // backward
	for i := len(f.Code) - 1; i >= 0; i-- {
		in := &f.Code[i]
		var kept []sam.Value
		for n := 0; in.Op.Has(sam.Calls) && n < live.now.BitLen() && len(kept) < layout.MaxParked; n++ {
			if register := f.Register(n); live.has(register) && register != in.Dst {
				kept = append(kept, register)
			}
		}
		if live.pass(in); kept == nil {
			code = append(code, *in)
			continue
		}
		base := f.NewRegister(sam.Short)
		for n, register := range kept {
			code = append(code, sam.Instr{Op: sam.Load, Dst: register, A: base, Offset: uint32(n) * layout.CellSize})
		}
		code = append(code, *in)
		for n, register := range kept {
			code = append(code, sam.Instr{Op: sam.Store, A: base, B: register, Offset: uint32(n) * layout.CellSize})
		}
		code = append(code, sam.Instr{Op: sam.Move, Dst: base, A: sam.Small(layout.ParkedAddr).Named("parked")})
	}
	slices.Reverse(code)
	f.Code = code
}
