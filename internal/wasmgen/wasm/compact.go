package wasm

import (
	"cmp"
	"slices"
	"strings"
)

// Idle returns a function like f that does nothing, and returns zeros.
func (m *Module) Idle(f Func) Func {
	var body Code
	for _, t := range m.Types[f.Type].Results {
		body.add(constOp(t), 0)
	}
	return Func{Name: "idle", Type: f.Type, Body: body}
}

// Compact makes the encoding shorter. Engines make the same machine code of it, or less.
// Functions come in the order that suits either a compressor or the plain size.
func (m *Module) Compact(forCompression bool) {
	for i := range m.Funcs {
		f := &m.Funcs[i]
		f.Body = shortened(f.Body)
		f.groupLocals(len(m.Types[f.Type].Params))
	}
	m.mergeTwins()
	m.RemoveDeadCode()
	m.dropUnusedTypes()
	if m.groupByPackage(); !forCompression {
		m.putPopularFirst()
	}
}

// shortened applies the rules that look at neighbouring instructions.
func shortened(body []Instr) []Instr {
	out := make([]Instr, 0, len(body))
	for _, in := range body {
		var last, before Instr
		if n := len(out); n >= 2 {
			last, before = out[n-1], out[n-2]
		}
		switch {
		case in.Op == LocalGet && last == Instr{Op: LocalSet, Imm: in.Imm}:
			out[len(out)-1].Op = LocalTee
		case in.Op == I32Eq && last == Instr{Op: I32Const}:
			out[len(out)-1] = Instr{Op: I32Eqz}
		case in.Op == I64Eq && last == Instr{Op: I64Const}:
			out[len(out)-1] = Instr{Op: I64Eqz}
		case (in.Op == BrIf || in.Op == If) && last.Op == I32Ne && before == Instr{Op: I32Const}:
			out = append(out[:len(out)-2], in)
		default:
			out = append(out, in)
		}
	}
	return out
}

// groupLocals drops the unused locals, and puts those of one type together, which share a declaration.
func (f *Func) groupLocals(params int) {
	each := func(visit func(local *int64)) {
		for i := range f.Body {
			if in := &f.Body[i]; (in.Op == LocalGet || in.Op == LocalSet || in.Op == LocalTee) && in.Imm >= int64(params) {
				visit(&in.Imm)
			}
		}
	}
	var order []int64 // by first use, which makes like code come out alike
	seen := make([]bool, params+len(f.Locals))
	each(func(local *int64) {
		if !seen[*local] {
			seen[*local], order = true, append(order, *local)
		}
	})
	typeOf := func(local int64) ValType { return f.Locals[int(local)-params] }
	slices.SortStableFunc(order, func(a, b int64) int { return cmp.Compare(typeOf(a), typeOf(b)) })
	renumbered, locals := make([]int64, len(seen)), make([]ValType, len(order))
	for position, local := range order {
		renumbered[local], locals[position] = int64(params+position), typeOf(local)
	}
	each(func(local *int64) { *local = renumbered[*local] })
	f.Locals = locals
}

// mergeTwins leads every use of a function to the first that has the same code.
func (m *Module) mergeTwins() {
	first, twin := map[string]uint32{}, make([]uint32, m.FuncCount())
	for index := range m.FuncCount() {
		twin[index] = index
		if f := m.Func(index); f != nil {
			w := &writer{}
			w.u32(f.Type)
			w.code(*f)
			if earlier, found := first[string(w.bytes)]; found {
				twin[index] = earlier
			} else {
				first[string(w.bytes)] = index
			}
		}
	}
	m.visitIndexes(func(index *uint32) { *index = twin[*index] })
}

func (m *Module) dropUnusedTypes() {
	all := m.Types
	m.Types = nil
	for i := range m.Imports {
		m.Imports[i].Type = m.AddType(all[m.Imports[i].Type])
	}
	for i := range m.Funcs {
		f := &m.Funcs[i]
		f.Type = m.AddType(all[f.Type])
		for at, in := range f.Body {
			if kind := in.Op.info().immediate; kind == immIndirect || kind == immBlock && in.Imm >= 0 {
				f.Body[at].Imm = int64(m.AddType(all[in.Imm]))
			}
		}
	}
}

// groupByPackage brings together the functions whose names are the same up to a dot. Others come last.
func (m *Module) groupByPackage() {
	key := func(index uint32) string {
		if name, _, found := strings.Cut(m.Func(index).Name, "."); found {
			return name
		}
		return "~"
	}
	order := m.indexes()
	slices.SortStableFunc(order[len(m.Imports):], func(a, b uint32) int { return cmp.Compare(key(a), key(b)) })
	m.reorder(order)
}

func (m *Module) indexes() []uint32 {
	all := make([]uint32, m.FuncCount())
	for i := range all {
		all[i] = uint32(i)
	}
	return all
}

// putPopularFirst gives the indexes that fit in a byte to the functions that are named most often.
func (m *Module) putPopularFirst() {
	const shortIndexes = 128
	uses, order := make([]int, m.FuncCount()), m.indexes()
	m.visitIndexes(func(index *uint32) { uses[*index]++ })
	slices.SortStableFunc(order[len(m.Imports):], func(a, b uint32) int { return cmp.Compare(uses[b], uses[a]) })
	short := min(max(shortIndexes, len(m.Imports)), len(order))
	slices.Sort(order[:short])
	slices.Sort(order[short:])
	m.reorder(order)
}

// CodeSize returns the number of bytes that the body of f takes.
func (f *Func) CodeSize() int {
	w := &writer{}
	w.code(*f)
	return len(w.bytes)
}
