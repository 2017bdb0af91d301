package wasm_test

import (
	"slices"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
	"github.com/tetratelabs/wazero"

	"github.com/plwasm/plwasm/internal/wasmgen/wasm"
)

// collatz counts the steps from a number to 1, in functions whose parameters differ in type and order.
func collatz() *wasm.Module {
	const start, test, halve, triple = 0, 1, 2, 3
	m := &wasm.Module{Memory: wasm.Memory{Min: 1, Max: 1}, Exports: []wasm.Export{{Name: "steps", Kind: wasm.ExportFunc, Index: start}}}
	add := func(body *wasm.Code, params ...wasm.ValType) {
		m.AddFunc(wasm.Func{Type: m.AddType(wasm.FuncType{Params: params, Results: []wasm.ValType{wasm.I64}}), Body: *body})
	}
	add(new(wasm.Code).Get(0).I64(0).Imm(wasm.ReturnCall, test), wasm.I64)
	add(new(wasm.Code).
		Get(0).I64(1).Op(wasm.I64Ne).If(wasm.Void).
		Get(0).Op(wasm.I32WrapI64).I32(1).Op(wasm.I32And).If(wasm.Void).Get(1).Get(0).Imm(wasm.ReturnCall, triple).End().
		I32(1).Get(1).Get(0).Imm(wasm.ReturnCall, halve).
		End().Get(1), wasm.I64, wasm.I64)
	add(new(wasm.Code).
		Get(2).I64(1).Op(wasm.I64ShrU).Get(0).Op(wasm.I64ExtendI32U).Get(1).Op(wasm.I64Add).Imm(wasm.ReturnCall, test), wasm.I32, wasm.I64, wasm.I64)
	add(new(wasm.Code).
		I32(2).Get(0).Get(1).I64(3).Op(wasm.I64Mul).I64(1).Op(wasm.I64Add).Imm(wasm.ReturnCall, halve), wasm.I64, wasm.I64)
	return m
}

func TestFuseTurnsTailCallsIntoBranches(t *testing.T) {
	m := collatz()
	fused := m.Fuse(&wasm.Fusion{Index: 0, Callees: []*wasm.Fusion{{Index: 1, Callees: []*wasm.Fusion{{Index: 3}, {Index: 2}}}}})
	assert.False(t, slices.ContainsFunc(fused.Body, func(in wasm.Instr) bool { return in.Op == wasm.ReturnCall }))

	m.Funcs = []wasm.Func{fused}
	runtime := wazero.NewRuntime(t.Context())
	defer func() { assert.NoError(t, runtime.Close(t.Context())) }()
	instance, err := runtime.Instantiate(t.Context(), m.Encode(wasm.EncodeOptions{}))
	require.NoError(t, err)
	for n, want := range map[uint64]uint64{1: 0, 6: 8, 27: 111} {
		results, err := instance.ExportedFunction("steps").Call(t.Context(), n)
		require.NoError(t, err)
		assert.Equal(t, []uint64{want}, results)
	}
}

func TestFuseLeavesACallOfAnEarlierCallee(t *testing.T) {
	fused := collatz().Fuse(&wasm.Fusion{Index: 1, Callees: []*wasm.Fusion{{Index: 2}, {Index: 3}}})
	calls := slices.DeleteFunc(fused.Body, func(in wasm.Instr) bool { return in.Op != wasm.ReturnCall })
	assert.Equal(t, []wasm.Instr{{Op: wasm.ReturnCall, Imm: 2}}, calls)
}
