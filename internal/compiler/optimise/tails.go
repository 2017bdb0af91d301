package optimise

import "github.com/plwasm/plwasm/internal/compiler/sam"

const maxTail = 24

// CopyTails gives a write stream its own copy of a short way to a call, so that
// what it knows of its new variables is not lost where it joins the read stream:
//
//	  r1 = new r2                r1 = new r2
//	  bind a2 to r3              bind a2 to r3
//	L1:                    =>    execute p(H, a1, r1)
//	  execute p(H, a1, r1)     L1:
//	                             execute p(H, a1, r1)
func CopyTails(f *sam.Function) {
	if !f.Roomy {
		return
	}
	places := make([]int, f.Labels+1)
	for i, in := range f.Code {
		if in.Op == sam.Place {
			places[in.Label] = i
		}
	}
	code, madeVariable := make([]sam.Instr, 0, 2*len(f.Code)), false
	for i, in := range f.Code {
		madeVariable = in.Op != sam.Place && (madeVariable || in.Op == sam.Compute && in.Operator == sam.New)
		if code = append(code, in); madeVariable && in.Op == sam.Bind && f.Code[i+1].Op == sam.Place {
			code = append(code, tailFrom(f.Code, i+1, places)...)
		}
	}
	f.Code = code
}

// tailFrom returns the path on which no branch is taken, if that soon calls native code.
func tailFrom(code []sam.Instr, at int, places []int) (tail []sam.Instr) {
	for ; len(tail) < maxTail; at++ {
		switch in := code[at]; {
		case in.Op == sam.Jump:
			at = places[in.Label]
		case in.Op == sam.Execute && in.A.Code.Outputs != 0:
			return append(tail, in)
		case in.Op.Has(sam.Leaves | sam.Calls):
			return nil
		case in.Op != sam.Place:
			tail = append(tail, in)
		}
	}
	return nil
}
