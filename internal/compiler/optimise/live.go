package optimise

import (
	"math/big"

	"github.com/plwasm/plwasm/internal/compiler/sam"
)

// liveness goes backward through a function, and knows which registers are read later.
type liveness struct {
	now     big.Int
	atLabel map[sam.Label]*big.Int
}

func newLiveness() *liveness {
	return &liveness{atLabel: map[sam.Label]*big.Int{}}
}

func (l *liveness) has(register sam.Value) bool { return l.now.Bit(int(register.N)) != 0 }

// pass moves from after an instruction to before it.
func (l *liveness) pass(in *sam.Instr) {
	if in.Op.Has(sam.Leaves) {
		l.now.SetInt64(0)
	}
	switch {
	case in.Op == sam.Place:
		l.atLabel[in.Label] = new(big.Int).Set(&l.now)
	case in.Label != 0:
		l.now.Or(&l.now, l.atLabel[in.Label])
	case in.Dst.Form == sam.Register:
		l.now.SetBit(&l.now, int(in.Dst.N), 0)
	}
	for v := range in.Reads {
		if v.Form == sam.Register {
			l.now.SetBit(&l.now, int(v.N), 1)
		}
	}
}
