package wasm_test

import (
	"context"
	"math"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
	"github.com/tetratelabs/wazero"
	"github.com/tetratelabs/wazero/api"
	"github.com/tetratelabs/wazero/experimental"

	"github.com/plwasm/plwasm/internal/wasmgen/wasm"
)

// sample uses every section and most kinds of immediate. Its export pick gives
// 0 for 0, twice the first byte of data for 1, and the global for the rest.
func sample() *wasm.Module {
	m := &wasm.Module{
		Globals: []wasm.Global{{Name: "lowest", Type: wasm.I64, Mutable: true, Init: math.MinInt64}},
		Memory:  wasm.Memory{Min: 1, Max: 2},
		Data:    []wasm.Segment{{Offset: 300, Bytes: []byte("\x15\"")}},
	}
	unary := m.AddType(wasm.FuncType{Params: []wasm.ValType{wasm.I32}, Results: []wasm.ValType{wasm.I64}})
	m.Imports = []wasm.Import{{Module: "host", Name: "unused", Type: unary}, {Module: "host", Name: "double", Type: unary}}

	var dead, load, pick wasm.Code
	m.AddFunc(wasm.Func{Name: "dead", Type: unary, Body: *dead.Get(0).Call(0)})
	load.I32(0).Imm(wasm.I32Load8U, 300).Call(1)
	slot := m.AddTableEntry(m.AddFunc(wasm.Func{Name: "load", Type: unary, Body: load}))
	pick.Block(wasm.Void).Block(wasm.Void).Block(wasm.Void).Get(0).BrTable([]uint32{0, 1}, 2).End()
	pick.F64(-0.5).Tee(1).Op(wasm.I64TruncSatF64S, wasm.Return).End()
	pick.I32(-65).U32(slot).Imm(wasm.ReturnCallIndirect, unary).End()
	pick.GetGlobal(0)
	index := m.AddFunc(wasm.Func{Name: "pick", Type: unary, Locals: []wasm.ValType{wasm.F64}, Body: pick})
	m.Exports = []wasm.Export{{Name: "pick", Kind: wasm.ExportFunc, Index: index}}
	m.SetCustom("version", []byte{1})
	return m
}

func assertPicks(t *testing.T, m *wasm.Module) {
	t.Helper()
	ctx := t.Context()
	features := api.CoreFeaturesV2 | experimental.CoreFeaturesTailCall
	runtime := wazero.NewRuntimeWithConfig(ctx, wazero.NewRuntimeConfig().WithCoreFeatures(features))
	defer func() { assert.NoError(t, runtime.Close(ctx)) }()
	host := runtime.NewHostModuleBuilder("host")
	for _, imported := range m.Imports {
		host.NewFunctionBuilder().WithFunc(func(_ context.Context, x int32) int64 { return 2 * int64(x) }).Export(imported.Name)
	}
	_, err := host.Instantiate(ctx)
	require.NoError(t, err)
	instance, err := runtime.Instantiate(ctx, m.Encode(wasm.EncodeOptions{Names: true}))
	require.NoError(t, err)
	for arg, want := range []uint64{0, 42, 1 << 63} {
		results, err := instance.ExportedFunction("pick").Call(ctx, uint64(arg))
		require.NoError(t, err)
		assert.Equal(t, []uint64{want}, results)
	}
}

func TestAnEngineRunsTheEncoding(t *testing.T) { assertPicks(t, sample()) }

func TestDecodeUndoesEncode(t *testing.T) {
	options := wasm.EncodeOptions{Names: true}
	encoded := sample().Encode(options)
	decoded, err := wasm.Decode(encoded)
	require.NoError(t, err)
	assert.Equal(t, encoded, decoded.Encode(options))
	assert.Equal(t, sample().Text(), decoded.Text())
	version, _ := decoded.Custom("version")
	assert.Equal(t, []byte{1}, version)
	assert.NotContains(t, string(sample().Encode(wasm.EncodeOptions{})), "lowest")
}

func TestDecodeNamesTheFault(t *testing.T) {
	const header = "\x00asm\x01\x00\x00\x00"
	for input, want := range map[string]string{
		"hello":                             "not a WebAssembly module",
		header + "\x01\x05\x01":             "unexpected end",
		header + "\x08\x01\x00":             "unsupported section 8",
		header + "\x03\x02\x01\x00":         "type 0 is out of range",
		header + "\x03\x01\x00\x01\x01\x00": "section 1 is out of order",
	} {
		_, err := wasm.Decode([]byte(input))
		assert.ErrorContains(t, err, want)
	}
}

func TestDamagedModulesAreRefusedOrUsable(t *testing.T) {
	encoded := sample().Encode(wasm.EncodeOptions{Names: true})
	for i := range encoded {
		for _, b := range []byte{0, 1, 0x7F, 0xFF} {
			damaged := append([]byte{}, encoded...)
			damaged[i] = b
			for _, input := range [][]byte{damaged, damaged[:i]} {
				assert.NotPanics(t, func() {
					if m, err := wasm.Decode(input); err == nil {
						m.RemoveDeadCode()
						m.Encode(wasm.EncodeOptions{})
						m.Text()
					}
				}, "byte %d set to %#x", i, b)
			}
		}
	}
}

func TestRemoveDeadCodeKeepsWhatIsReached(t *testing.T) {
	m := sample()
	m.RemoveDeadCode()
	assert.Equal(t, []wasm.Import{{Module: "host", Name: "double"}}, m.Imports)
	assert.Len(t, m.Funcs, 2)
	assertPicks(t, m)
}

func TestText(t *testing.T) {
	m := sample()
	assert.Equal(t, `(func $load (param i32) (result i64)
  i32.const 0
  i32.load8_u offset=300
  call $host.double
)
`, m.FuncText(m.Table[1]))
	assert.Contains(t, m.Text(), "br_table 0 1 2")
}

func TestSnapshotsSurviveInFewSegments(t *testing.T) {
	snapshot := make([]byte, 16*wasm.PageSize+1)
	for i := 0; i < len(snapshot); i += 64 << (i % 3) {
		snapshot[i] = 1
	}
	var m wasm.Module
	m.SetMemory(snapshot)
	assert.EqualValues(t, 17, m.Memory.Min)
	assert.LessOrEqual(t, len(m.Data), 4096)
	assert.Equal(t, snapshot, m.InitialMemory()[:len(snapshot)])
}

func TestSplitEdgesGivesEachComparisonAStub(t *testing.T) {
	var body, want wasm.Code
	body.Loop(wasm.Void).Block(wasm.Void)
	body.Get(0).Op(wasm.I32Eqz).BrIf(0).Get(1).BrIf(0).Get(2).Op(wasm.I32Eqz).BrIf(1)
	body.Get(3).Op(wasm.I32Eqz).BrIf(0).Get(0).BrTable([]uint32{0, 1}, 2).End().End()

	want.Loop(wasm.Void).Block(wasm.Void).Block(wasm.Void).Block(wasm.Void)
	want.Get(0).Op(wasm.I32Eqz).BrIf(1).Get(1).BrIf(2).Get(2).Op(wasm.I32Eqz).If(wasm.Void).Br(4).End()
	want.Get(3).Op(wasm.I32Eqz).BrIf(0).Get(0).BrTable([]uint32{2, 3}, 4).Br(2).End().Br(1).End().End().End()
	assert.Equal(t, []wasm.Instr(want), wasm.SplitEdges(body))
}

func TestRewriteCodeChangesOnlyCode(t *testing.T) {
	options := wasm.EncodeOptions{Names: true, SpareSlots: 9}
	padded := func(body []wasm.Instr) []wasm.Instr { return append(*new(wasm.Code).Loop(wasm.Void).End(), body...) }
	encoded, want := sample().Encode(options), sample()
	for i, f := range want.Funcs {
		want.Funcs[i].Body = padded(f.Body)
	}
	got, err := wasm.RewriteCode(encoded, padded)
	require.NoError(t, err)
	assert.Equal(t, want.Encode(options), got)

	for i := range encoded {
		corrupt := append([]byte{}, encoded...)
		corrupt[i] ^= 0x0b
		assert.NotPanics(t, func() { _, _ = wasm.RewriteCode(corrupt, wasm.SplitEdges) }, "byte %d", i)
	}
}
