package optimise

import (
	"github.com/plwasm/plwasm/internal/compiler/sam"
	"github.com/plwasm/plwasm/internal/rtwasm/layout"
)

// allowance is what every call pays for on behalf of the continuation that made it.
const allowance = 48

// CountTicks finds the most that any path through f uses of any stack, which is
// what its poll must charge. A continuation needs no poll if it uses nothing,
// or only the allowance on its way to a call.
func CountTicks(f *sam.Function) {
	type usage [sam.Stacks]uint32
	var most uint32
	returns := false // to a continuation, with something claimed
	now, atLabel := usage{}, make([]usage, f.Labels+1)
	for i := range f.Code {
		in := &f.Code[i]
		switch in.Op {
		case sam.Claim:
			now[in.Stack] += in.Offset
			most = max(most, now[in.Stack])
		case sam.Reclaim:
			now = usage{}
		case sam.Continue, sam.Execute:
			returns = returns || now != usage{} && len(in.Args) == 1
		}
		if in.Label != 0 {
			for stack, bytes := range now {
				atLabel[in.Label][stack] = max(atLabel[in.Label][stack], bytes)
			}
		}
		if in.Op == sam.Place {
			now = atLabel[in.Label]
		} else if in.Op.Has(sam.Leaves) {
			now = usage{}
		}
	}
	if f.Role != sam.Resume {
		most += allowance
	} else if most <= allowance && !returns {
		most = 0
	}
	f.Ticks = int(most+layout.TickBytes-1) / layout.TickBytes
	remove(f, func(in *sam.Instr) bool {
		return in.Op.Has(sam.Accounts) || in.Op == sam.Poll && f.Role == sam.Resume && most == 0
	})
}
