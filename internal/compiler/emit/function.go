package emit

import (
	"slices"

	"github.com/plwasm/plwasm/internal/compiler/sam"
	"github.com/plwasm/plwasm/internal/wasmgen/wasm"
)

var valTypes = map[sam.Type]wasm.ValType{sam.Word: wasm.I64, sam.Short: wasm.I32, sam.Float: wasm.F64}

// emitter translates one function. Until allocateLocals, a local is a register.
type emitter struct {
	wasm.Code
	linker     *Linker
	f          *sam.Function
	open       []sam.Label // the blocks that are open, outermost first; 0 for one that is no label
	word, addr uint32      // scratch locals
}

func translate(l *Linker, f *sam.Function) ([]wasm.ValType, []wasm.Instr) {
	e := &emitter{Code: l.scratch[:0], linker: l, f: f}
	types := append(slices.Clone(f.Registers), sam.Word, sam.Short)
	e.word, e.addr = uint32(len(types)-2), uint32(len(types)-1)
	loops := slices.ContainsFunc(f.Code, func(in sam.Instr) bool { return in.Op == sam.Execute && in.A.Code == f })
	if loops {
		e.Loop(wasm.Void)
		e.open = append(e.open, 0)
	}
	starts := blockStarts(f.Code)
	for i := 0; i < len(f.Code); {
		run := cases(f.Code[i:])
		next := i + max(len(run), 1)
		// Blocks that open within a run all end after it, the later ones first.
		for ; i < next; i++ {
			for _, label := range slices.Backward(starts[i]) {
				e.Block(wasm.Void)
				e.open = append(e.open, label)
			}
		}
		if run != nil {
			e.table(run)
		} else {
			e.instr(f.Code[i-1])
		}
	}
	if loops {
		e.End().Op(wasm.Unreachable)
	}
	l.scratch = e.Code
	return allocateLocals(slices.Clone(keepOnStack(e.Code, len(types), f.Params())), types, f.Params())
}

// blockStarts returns, for each instruction, the labels whose blocks open before
// it, innermost first. A block opens at the first branch to its label, or
// earlier if it would otherwise overlap one that it must enclose.
func blockStarts(code []sam.Instr) [][]sam.Label {
	type span struct{ start, end int }
	starts, first := make([][]sam.Label, len(code)), map[sam.Label]int{}
	var closed []span
	for i, in := range code {
		start, seen := first[in.Label]
		if in.Op != sam.Place {
			if !seen {
				first[in.Label] = i
			}
			continue
		}
		for len(closed) > 0 && closed[len(closed)-1].end > start {
			start, closed = min(start, closed[len(closed)-1].start), closed[:len(closed)-1]
		}
		closed = append(closed, span{start, i})
		starts[start] = append(starts[start], in.Label)
	}
	return starts
}

func (e *emitter) depth(label sam.Label) uint32 {
	for i := len(e.open) - 1; ; i-- {
		if e.open[i] == label {
			return uint32(len(e.open) - 1 - i)
		}
	}
}

func (e *emitter) push(values ...sam.Value) *wasm.Code {
	for _, v := range values {
		switch {
		case v.Form == sam.Register:
			e.Get(uint32(v.N))
		case v.Type == sam.Short:
			e.I32(int32(e.linker.constant(v)))
		case v.Type == sam.Float:
			e.Code = append(e.Code, wasm.Instr{Op: wasm.F64Const, Imm: v.N})
		default:
			e.I64(e.linker.constant(v))
		}
	}
	return &e.Code
}
