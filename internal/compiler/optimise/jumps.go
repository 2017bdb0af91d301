package optimise

import (
	"cmp"

	"github.com/plwasm/plwasm/internal/compiler/sam"
)

// TidyJumps sends branches straight to where they end up, and removes the code
// and labels that nothing reaches:
//
//	  if a1 == [] L1            if a1 != [] L3
//	  jump L2             =>    ...
//	L1:                       L3:
//	  ...
//	L2:
//	  jump L3
func TidyJumps(f *sam.Function) {
	threadJumps(f)
	removeUnreachable(f)
	shortenBranches(f)
	removeUnreachable(f)
}

func threadJumps(f *sam.Function) {
	final := make([]sam.Label, f.Labels+1) // 0 where a label is final itself
	for i := len(f.Code) - 1; i >= 0; i-- {
		in := &f.Code[i]
		if in.Op != sam.Place {
			in.Label = cmp.Or(final[in.Label], in.Label)
		} else if i+1 < len(f.Code) && (f.Code[i+1].Op == sam.Jump || f.Code[i+1].Op == sam.Place) {
			next := f.Code[i+1].Label
			final[in.Label] = cmp.Or(final[next], next)
		}
	}
}

func removeUnreachable(f *sam.Function) {
	used, reachable := make([]bool, f.Labels+1), true
	remove(f, func(in *sam.Instr) bool {
		if in.Op == sam.Place {
			reachable = reachable || used[in.Label]
			return !used[in.Label]
		}
		if !reachable {
			return true
		}
		used[in.Label], reachable = true, !in.Op.Has(sam.Leaves)
		return false
	})
}

func shortenBranches(f *sam.Function) {
	code := f.Code[:0]
	for i := range f.Code {
		in := &f.Code[i]
		for n := len(code); in.Op == sam.Place && n > 0; n = len(code) {
			last := &code[n-1]
			if (last.Op == sam.Jump || last.Op == sam.Branch) && last.Label == in.Label {
				code = code[:n-1]
			} else if n > 1 && last.Op == sam.Jump && code[n-2].Op == sam.Branch && code[n-2].Label == in.Label {
				code[n-2].Test, code[n-2].Label = code[n-2].Test.Not(), last.Label
				code = code[:n-1]
			} else {
				break
			}
		}
		code = append(code, *in)
	}
	f.Code = code
}
