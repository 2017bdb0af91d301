package wasm

import (
	"bytes"
	"slices"
)

// RewriteCode returns an encoded module, or extension, with each function's
// body passed through change. It copies the other sections unread.
func RewriteCode(input []byte, change func(body []Instr) []Instr) ([]byte, error) {
	if !bytes.HasPrefix(input, []byte(header)) {
		return nil, errNotWasm
	}
	d := &decoder{reader: reader{input: input, pos: len(header), end: len(input)}}
	w := &writer{append(make([]byte, 0, len(input)+len(input)/4), header...)}
	for d.remaining() > 0 {
		id := d.byte()
		w.raw(id)
		w.sized(func() {
			if id != sectionCode {
				w.raw(d.take(d.u32())...)
				return
			}
			d.sized(func() { d.rewriteBodies(w, change) })
		})
	}
	return w.bytes, d.err
}

func (d *decoder) rewriteBodies(w *writer, change func([]Instr) []Instr) {
	count := d.u32()
	w.u32(count)
	for f := (Func{}); count > 0 && d.err == nil; count-- {
		f.Locals, f.Body = f.Locals[:0], f.Body[:0]
		if d.sized(func() { d.code(&f) }); d.err == nil {
			w.code(Func{Locals: f.Locals, Body: change(f.Body)})
		}
	}
}

// label is a block, loop or if, as SplitEdges sees it.
type label struct {
	Instr
	entries int // the ways to its end
	stubs   int // those that get a block of their own
}

// SplitEdges returns a body in which no comparison branches straight to a place
// that has other ways in. Each goes to a stub of its own, after the main path:
//
//	block                    block, block
//	  eq, br_if 0              eq, br_if 0
//	  ...             =>       ...
//	                           br 1
//	end                      end, end
//
// wazero splits such edges itself, but then no longer fuses the comparison with the branch.
func SplitEdges(body []Instr) []Instr {
	labels, ok := findLabels(body)
	if !ok {
		return body
	}
	type openLabel struct {
		*label
		level, taken int // how many blocks enclose it; how many of its stubs are in use
	}
	out, open, level := make(Code, 0, 2*len(body)), []openLabel{{label: &label{}}}, 1
	find := func(depth int64) *openLabel { return &open[len(open)-1-int(depth)] }
	newDepth := func(depth int64) uint32 { return uint32(level - 1 - find(depth).level) }
	for i, in := range body {
		switch in.Op {
		case Block, Loop, If:
			open, labels = append(open, openLabel{&labels[0], level, 0}), labels[1:]
			out = append(out, in)
			for range find(0).stubs {
				out.Block(Void)
			}
			level += 1 + find(0).stubs
		case End:
			for stubs := find(0).stubs; stubs > 0; stubs-- {
				out.Br(uint32(stubs)).End()
			}
			out.End()
			level, open = find(0).level, open[:len(open)-1]
		case BrIf:
			switch target := find(in.Imm); {
			case !followsComparison(body, i) || target.stubs == 0 && target.Op != Loop:
				out.BrIf(newDepth(in.Imm))
			case target.Op == Loop:
				out.If(Void).Br(newDepth(in.Imm) + 1).End()
			default:
				target.taken++
				out.BrIf(newDepth(in.Imm) - uint32(target.taken))
			}
		case Br:
			out.Br(newDepth(in.Imm))
		case BrTable:
			targets := slices.Clone(*in.Targets)
			for n, depth := range targets {
				targets[n] = newDepth(int64(depth))
			}
			out.BrTable(targets, newDepth(in.Imm))
		default:
			out = append(out, in)
		}
	}
	return out
}

func followsComparison(body []Instr, i int) bool {
	return i > 0 && body[i-1].Op >= I32Eqz && body[i-1].Op <= F64Ge
}

// findLabels returns a body's labels in the order in which they open. It
// reports false for a branch that has no label, or a loop that takes values.
func findLabels(body []Instr) (labels []label, ok bool) {
	labels, ok = []label{{}}, true // the function's own
	open := []int{0}
	enter := func(depth int64, stubs int) {
		if ok = ok && depth < int64(len(open)); ok {
			target := &labels[open[len(open)-1-int(depth)]]
			target.entries, target.stubs = target.entries+1, target.stubs+stubs
		}
	}
	for i, in := range body {
		switch in.Op {
		case Block, Loop, If:
			ok = ok && (in.Op != Loop || in.Imm < 0)
			labels, open = append(labels, label{Instr: in}), append(open, len(labels))
		case End:
			if !slices.Contains([]Op{Br, BrTable, Return, ReturnCall, ReturnCallIndirect, Unreachable}, body[i-1].Op) {
				enter(0, 0)
			}
			if l := &labels[open[len(open)-1]]; l.Op != Block || BlockType(l.Imm) != Void || l.entries < 2 {
				l.stubs = 0
			}
			open = open[:len(open)-1]
		case BrTable:
			for _, depth := range *in.Targets {
				enter(int64(depth), 0)
			}
			enter(in.Imm, 0)
		case Br, BrIf:
			if in.Op == BrIf && followsComparison(body, i) {
				enter(in.Imm, 1)
			} else {
				enter(in.Imm, 0)
			}
		}
	}
	return labels[1:], ok
}

// OutlineBulkMemory moves memory.copy and memory.fill into functions of their own.
// wazero saves eight vector registers on every entry to a function that has either.
func (m *Module) OutlineBulkMemory() {
	outlined, funcs := map[Op]uint32{}, len(m.Funcs)
	for f := range funcs {
		for i, in := range m.Funcs[f].Body {
			if in.Op != MemoryCopy && in.Op != MemoryFill {
				continue
			}
			if _, made := outlined[in.Op]; !made {
				signature := m.AddType(FuncType{Params: []ValType{I32, I32, I32}})
				outlined[in.Op] = m.AddFunc(Func{Name: in.Op.String(), Type: signature, Body: *new(Code).Get(0).Get(1).Get(2).Op(in.Op)})
			}
			m.Funcs[f].Body[i] = Instr{Op: Call, Imm: int64(outlined[in.Op])}
		}
	}
}
