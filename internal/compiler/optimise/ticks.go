package optimise

import (
	"maps"
	"slices"

	"github.com/plwasm/plwasm/internal/compiler/sam"
	"github.com/plwasm/plwasm/internal/rtwasm/layout"
)

// allowance is what every call pays for on behalf of the continuation that made it.
const allowance = 48

// countTicks finds the most that any path through f uses of any stack, which is
// what its poll must charge. A continuation needs no poll if it uses nothing,
// or only the allowance on its way to a call.
func countTicks(f *sam.Function) {
	type usage map[string]uint32
	var most uint32
	returns := false // to a continuation, with something claimed
	now, atLabel := usage{}, map[sam.Label]usage{}
	for _, in := range f.Code {
		switch in.Op {
		case sam.Claim:
			now[in.Name] += in.Offset
			most = max(most, now[in.Name])
		case sam.Reclaim:
			clear(now)
		case sam.Continue, sam.Execute:
			returns = returns || len(now) > 0 && len(in.Args) == 1
		}
		if in.Label != 0 {
			if atLabel[in.Label] == nil {
				atLabel[in.Label] = usage{}
			}
			for stack, bytes := range now {
				atLabel[in.Label][stack] = max(atLabel[in.Label][stack], bytes)
			}
		}
		if in.Op == sam.Place {
			now = maps.Clone(atLabel[in.Label])
		} else if in.Op.Ends() {
			clear(now)
		}
	}
	if f.Role != sam.Resume {
		most += allowance
	} else if most <= allowance && !returns {
		most = 0
	}
	f.Ticks = int(most+layout.TickBytes-1) / layout.TickBytes
	f.Code = slices.DeleteFunc(f.Code, func(in sam.Instr) bool {
		return in.Op == sam.Claim || in.Op == sam.Reclaim || in.Op == sam.Poll && f.Role == sam.Resume && most == 0
	})
}
