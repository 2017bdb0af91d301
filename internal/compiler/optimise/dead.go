package optimise

import "github.com/plwasm/plwasm/internal/compiler/sam"

// RemoveDeadCode removes the instructions that only set a register that nothing reads.
func RemoveDeadCode(f *sam.Function) {
	live, kept := newLiveness(), len(f.Code) // they gather at the end
	for i := len(f.Code) - 1; i >= 0; i-- {
		in := &f.Code[i]
		if in.OnlySets() && (!live.has(in.Dst) || in.Op == sam.Move && in.Dst == in.A) {
			continue
		}
		live.pass(in)
		kept--
		f.Code[kept] = *in
	}
	f.Code = f.Code[kept:]
}
