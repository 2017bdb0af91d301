package emit

import (
	"github.com/plwasm/plwasm/internal/compiler/sam"
	"github.com/plwasm/plwasm/internal/wasmgen/wasm"
)

func usesLocal(in wasm.Instr) bool {
	return in.Op == wasm.LocalGet || in.Op == wasm.LocalSet || in.Op == wasm.LocalTee
}

// keepOnStack shortens a store to a local that the next instruction loads.
func keepOnStack(code []wasm.Instr, locals, params int) []wasm.Instr {
	loads := make([]int, locals)
	for _, in := range code {
		if in.Op == wasm.LocalGet {
			loads[in.Imm]++
		}
	}
	out := code[:0]
	for _, in := range code {
		n := len(out)
		if n == 0 || in.Op != wasm.LocalGet || out[n-1].Op != wasm.LocalSet || out[n-1].Imm != in.Imm {
			out = append(out, in)
		} else if loads[in.Imm] == 1 && in.Imm >= int64(params) {
			out = out[:n-1]
		} else {
			out[n-1].Op = wasm.LocalTee
		}
	}
	return out
}

// allocateLocals lets registers share a local when their stretches of code do
// not overlap. Only parameters live across the loop, so that is safe.
func allocateLocals(code []wasm.Instr, types []sam.Type, params int) ([]wasm.ValType, []wasm.Instr) {
	last := make([]int, len(types))
	for i, in := range code {
		if usesLocal(in) {
			last[in.Imm] = i
		}
	}
	var locals []wasm.ValType
	assigned, free := map[int64]int64{}, map[sam.Type][]int64{}
	for i := range code {
		register := code[i].Imm
		if !usesLocal(code[i]) || register < int64(params) {
			continue
		}
		t := types[register]
		if _, ok := assigned[register]; !ok {
			if len(free[t]) == 0 {
				free[t] = []int64{int64(params + len(locals))}
				locals = append(locals, valTypes[t])
			}
			assigned[register], free[t] = free[t][0], free[t][1:]
		}
		if code[i].Imm = assigned[register]; last[register] == i {
			free[t] = append(free[t], code[i].Imm)
		}
	}
	return locals, code
}
