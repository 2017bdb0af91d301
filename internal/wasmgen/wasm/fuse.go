package wasm

import "slices"

// A Fusion is a function, with copies of some that it tail-calls, and so on.
type Fusion struct {
	Index   uint32
	Callees []*Fusion
}

// Fuse returns the first function of a fusion with the others inside it:
//
//	f: return_call g           loop, block
//	                     =>      br 0
//	g: return_call f           end, br 0, end
//
// A tail call becomes a branch if its target is a part that encloses it, or a
// later callee of one. No part may branch to its own end, or count on a local being zero.
func (m *Module) Fuse(root *Fusion) Func {
	fused := *m.Func(root.Index)
	f := fuser{Module: m, types: slices.Clone(m.Types[fused.Type].Params)}
	f.add(root)
	fused.Locals, fused.Body = f.types[len(m.Types[fused.Type].Params):], *f.code.Op(Unreachable)
	fused.Mentions = SortMentions(f.mentions)
	return fused
}

type fuser struct {
	*Module
	code     Code
	mentions []Mention
	types    []ValType // of the parameters and locals, which all the parts share
	open     []int64   // for each open block, the function to which a branch leads, or noFunc
}

const noFunc = -1

// share returns, for each type, a different local of the fused function.
func (f *fuser) share(types []ValType) []uint32 {
	locals, from := make([]uint32, len(types)), map[ValType]int{}
	for i, t := range types {
		at := from[t]
		for at < len(f.types) && f.types[at] != t {
			at++
		}
		if at == len(f.types) {
			f.types = append(f.types, t)
		}
		locals[i], from[t] = uint32(at), at+1
	}
	return locals
}

func (f *fuser) begin(op Op, leadsTo int64) {
	f.code.add(op, int64(Void))
	f.open = append(f.open, leadsTo)
}

func (f *fuser) end() {
	f.code.End()
	f.open = f.open[:len(f.open)-1]
}

func (f *fuser) add(part *Fusion) {
	loops := f.isCalledWithin(part.Index, part)
	if loops {
		f.begin(Loop, int64(part.Index))
	}
	for _, callee := range slices.Backward(part.Callees) {
		f.begin(Block, int64(callee.Index))
	}
	f.copyBody(f.Func(part.Index))
	for _, callee := range part.Callees {
		f.end()
		f.add(callee)
	}
	if loops {
		f.end()
	}
}

func (f *fuser) isCalledWithin(index uint32, part *Fusion) bool {
	return slices.Contains(f.Func(part.Index).Body, Instr{Op: ReturnCall, Imm: int64(index)}) ||
		slices.ContainsFunc(part.Callees, func(callee *Fusion) bool { return f.isCalledWithin(index, callee) })
}

func (f *fuser) copyBody(from *Func) {
	f.mentions = append(f.mentions, from.Mentions...)
	locals := f.share(slices.Concat(f.Types[from.Type].Params, from.Locals))
	for _, in := range from.Body {
		switch in.Op {
		case Block, Loop, If:
			f.open = append(f.open, noFunc)
		case End:
			f.open = f.open[:len(f.open)-1]
		case LocalGet, LocalSet, LocalTee:
			in.Imm = int64(locals[in.Imm])
		case ReturnCall:
			if level := slices.Index(f.open, in.Imm); level >= 0 {
				for _, param := range slices.Backward(f.share(f.FuncType(uint32(in.Imm)).Params)) {
					f.code.Set(param)
				}
				in = Instr{Op: Br, Imm: int64(len(f.open) - 1 - level)}
			}
		}
		f.code = append(f.code, in)
	}
	f.code.Op(Return)
}
