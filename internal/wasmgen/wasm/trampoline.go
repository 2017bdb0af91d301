package wasm

import (
	"fmt"
	"maps"
	"slices"
)

// RemoveTailCalls rewrites m for an engine that has none. A tail call
//
//	return_call f
//
// becomes an ordinary call where that can deepen the stack only so far. Any other
// leaves its arguments and f's table slot in globals, and returns f's type. Every
// ordinary call that can end that way is followed by a loop that makes the
// pending calls. Functions that make tail calls must have one i32 result.
func (m *Module) RemoveTailCalls() error {
	t := trampoline{Module: m, postponed: map[uint32]int{}, slots: map[uint32]uint32{}, arguments: map[argument]uint32{}}
	bounces, bouncingTypes := map[int64]bool{}, map[int64]bool{}
	for i, f := range m.Funcs {
		if !slices.ContainsFunc(f.Body, isTailCall) {
			continue
		}
		if !slices.Equal(m.Types[f.Type].Results, []ValType{I32}) {
			return fmt.Errorf("%s makes a tail call, and its result is not one i32", f.Name)
		}
		bounces[int64(len(m.Imports)+i)], bouncingTypes[int64(m.AddType(m.Types[f.Type]))] = true, true
	}
	t.pendingSlot = t.addGlobal("pendingSlot", I32)
	finish, heights := m.FuncCount(), m.tailHeights()
	for i := range m.Funcs {
		var body Code
		for _, in := range m.Funcs[i].Body {
			switch {
			case in.Op == ReturnCall && heights[in.Imm] < heights[len(m.Imports)+i]:
				body.Call(uint32(in.Imm)).Op(Return)
			case isTailCall(in):
				t.postpone(&body, in)
			case in.Op == Call && bounces[in.Imm], in.Op == CallIndirect && bouncingTypes[int64(m.AddType(m.Types[in.Imm]))]:
				body = append(body, in)
				body.Call(finish)
			default:
				body = append(body, in)
			}
		}
		m.Funcs[i].Body = body
	}
	m.AddFunc(t.finisher())
	for i, e := range m.Exports {
		if e.Kind == ExportFunc && bounces[int64(e.Index)] {
			m.Exports[i].Index = m.AddFunc(t.finishing(e, finish))
		}
	}
	return nil
}

func isTailCall(in Instr) bool { return in.Op == ReturnCall || in.Op == ReturnCallIndirect }

// tailHeights gives each function a height from 1 to maxHeight. As many direct
// tail calls as possible lead to a lower one.
func (m *Module) tailHeights() []int {
	const maxHeight = 64
	heights := make([]int, m.FuncCount())
	entered := make([]bool, m.FuncCount())
	var visit func(index uint32)
	visit = func(index uint32) {
		if entered[index] {
			return
		}
		entered[index] = true
		below := 0
		if f := m.Func(index); f != nil {
			for _, in := range f.Body {
				if in.Op == ReturnCall {
					visit(uint32(in.Imm))
					below = max(below, heights[in.Imm])
				}
			}
		}
		heights[index] = min(below+1, maxHeight)
	}
	for index := range m.FuncCount() {
		visit(index)
	}
	return heights
}

type trampoline struct {
	*Module
	pendingSlot uint32         // the global that holds the callee's table slot, or 0
	postponed   map[uint32]int // how many calls of each type are
	slots       map[uint32]uint32
	arguments   map[argument]uint32
}

// An argument's global is shared by all the calls that have its type in its position.
type argument struct {
	position int
	valType  ValType
}

func (t *trampoline) addGlobal(name string, valType ValType) uint32 {
	t.Globals = append(t.Globals, Global{Name: name, Type: valType, Mutable: true})
	return uint32(len(t.Globals) - 1)
}

func (t *trampoline) globalFor(a argument) uint32 {
	if _, ok := t.arguments[a]; !ok {
		t.arguments[a] = t.addGlobal(fmt.Sprintf("pending%d.%v", a.position, a.valType), a.valType)
	}
	return t.arguments[a]
}

func (t *trampoline) postpone(body *Code, call Instr) {
	signature := uint32(call.Imm)
	if call.Op == ReturnCall {
		callee := uint32(call.Imm)
		if _, ok := t.slots[callee]; !ok {
			t.slots[callee] = t.AddTableEntry(callee)
		}
		signature = t.AddType(t.FuncType(callee))
		body.U32(t.slots[callee])
	}
	body.SetGlobal(t.pendingSlot)
	for position, valType := range slices.Backward(t.Types[signature].Params) {
		body.SetGlobal(t.globalFor(argument{position, valType}))
	}
	t.postponed[signature]++
	body.U32(signature).Op(Return)
}

// finisher returns the function that takes the result of a call, makes any
// calls that are pending, and gives the result of the last.
func (t *trampoline) finisher() Func {
	const result, slot = 0, 1
	body := new(Code).Loop(Void).GetGlobal(t.pendingSlot).Tee(slot).If(Void).I32(0).SetGlobal(t.pendingSlot)
	// A few tests, the commonest first, are predicted better than a second indirect jump.
	signatures := slices.Sorted(maps.Keys(t.postponed))
	slices.SortStableFunc(signatures, func(a, b uint32) int { return t.postponed[b] - t.postponed[a] })
	for _, signature := range signatures {
		body.Get(result).U32(signature).Op(I32Eq).If(Void)
		for position, valType := range t.Types[signature].Params {
			body.GetGlobal(t.globalFor(argument{position, valType}))
		}
		body.Get(slot).Imm(CallIndirect, signature).Set(result).Br(2).End()
	}
	body.End().End().Get(result)
	one := []ValType{I32}
	return Func{Name: "finishTailCalls", Type: t.AddType(FuncType{one, one}), Locals: one, Body: *body}
}

// finishing returns a function that a host can call in place of an export.
func (t *trampoline) finishing(e Export, finish uint32) Func {
	var body Code
	for i := range t.FuncType(e.Index).Params {
		body.Get(uint32(i))
	}
	return Func{Name: e.Name, Type: t.Func(e.Index).Type, Body: *body.Call(e.Index).Call(finish)}
}
