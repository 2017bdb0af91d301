package optimise

import (
	"math/big"

	"github.com/plwasm/plwasm/internal/compiler/sam"
)

// removeDeadCode removes the instructions that only set a register that nothing reads.
func removeDeadCode(f *sam.Function) {
	live, atLabel := new(big.Int), map[sam.Label]*big.Int{}
	kept := len(f.Code) // they gather at the end
	for i := len(f.Code) - 1; i >= 0; i-- {
		in := &f.Code[i]
		if in.Op.Ends() {
			live.SetInt64(0)
		}
		switch {
		case in.Op == sam.Place:
			atLabel[in.Label] = new(big.Int).Set(live)
		case in.Op == sam.Repeat:
			live.SetInt64(1<<f.Params() - 1)
		case in.Label != 0:
			live.Or(live, atLabel[in.Label])
		case in.Op == sam.Move && in.Dst == in.A:
			continue
		case in.Dst.Form == sam.Register:
			if live.Bit(int(in.Dst.N)) == 0 && in.Op != sam.Invoke {
				continue
			}
			live.SetBit(live, int(in.Dst.N), 0)
		}
		for v := range in.Reads {
			if v.Form == sam.Register {
				live.SetBit(live, int(v.N), 1)
			}
		}
		kept--
		f.Code[kept] = *in
	}
	f.Code = f.Code[kept:]
}
