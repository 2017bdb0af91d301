package wasm

import (
	"fmt"
	"slices"
)

// RemoveTailCalls rewrites m for an engine that has none. A tail call
//
//	return_call f
//
// leaves its arguments and f's table slot in globals, and returns. Every
// ordinary call that can end that way is followed by a loop that makes the
// pending calls, so the stack stays as flat as before. Functions that make tail
// calls must have one i32 result.
func (m *Module) RemoveTailCalls() error {
	t := trampoline{Module: m, slots: map[uint32]uint32{}, arguments: map[argument]uint32{}}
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
	t.pendingType, t.pendingSlot = t.addGlobal("pendingType", I32), t.addGlobal("pendingSlot", I32)
	finish := m.FuncCount()
	for i := range m.Funcs {
		var body Code
		for _, in := range m.Funcs[i].Body {
			if isTailCall(in) {
				t.postpone(&body, in)
				continue
			}
			body = append(body, in)
			if in.Op == Call && bounces[in.Imm] || in.Op == CallIndirect && bouncingTypes[int64(m.AddType(m.Types[in.Imm]))] {
				body.Call(finish)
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

type trampoline struct {
	*Module
	pendingType uint32   // the global that holds a position in types, plus 1, or else 0
	pendingSlot uint32   // the global that holds the callee's table slot
	types       []uint32 // of the functions that are called in tail position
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
	if !slices.Contains(t.types, signature) {
		t.types = append(t.types, signature)
	}
	body.U32(uint32(slices.Index(t.types, signature)) + 1).SetGlobal(t.pendingType).I32(0).Op(Return)
}

// finisher returns the function that takes the result of a call, makes any
// calls that are pending, and gives the result of the last.
func (t *trampoline) finisher() Func {
	const result = 0
	body := new(Code).Loop(Void)
	targets := make([]uint32, len(t.types)+1)
	for i := range targets {
		targets[i] = uint32(i)
		body.Block(Void)
	}
	body.GetGlobal(t.pendingType).I32(0).SetGlobal(t.pendingType).BrTable(targets, 0).End()
	body.Get(result).Op(Return)
	for i, signature := range t.types {
		body.End()
		for position, valType := range t.Types[signature].Params {
			body.GetGlobal(t.globalFor(argument{position, valType}))
		}
		body.GetGlobal(t.pendingSlot).Imm(CallIndirect, signature).Set(result).Br(uint32(len(t.types) - 1 - i))
	}
	body.End().Op(Unreachable)
	return Func{Name: "finishTailCalls", Type: t.AddType(FuncType{[]ValType{I32}, []ValType{I32}}), Body: *body}
}

// finishing returns a function that a host can call in place of an export.
func (t *trampoline) finishing(e Export, finish uint32) Func {
	var body Code
	for i := range t.FuncType(e.Index).Params {
		body.Get(uint32(i))
	}
	return Func{Name: e.Name, Type: t.Func(e.Index).Type, Body: *body.Call(e.Index).Call(finish)}
}
