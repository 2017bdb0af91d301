package host_test

import (
	"bytes"
	"context"
	"encoding/binary"
	"errors"
	"io/fs"
	"os"
	"path/filepath"
	"testing"
	"time"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/plwasm/plwasm/host"
	"github.com/plwasm/plwasm/internal/rtwasm/wire"
	"github.com/plwasm/plwasm/internal/wasmgen/wasm"
)

const mockMailbox, mockMessage = 16, 256

// mock returns a module that answers its first message as a sound one would,
// with the integer 0, and runs later for every other.
func mock(later *wasm.Code) *wasm.Module {
	m := &wasm.Module{Memory: wasm.Memory{Min: 1}, Exports: []wasm.Export{{Name: "memory", Kind: wasm.ExportMemory}}}
	mailbox := must(binary.Append(nil, binary.LittleEndian, wire.Mailbox{Addr: mockMessage, Length: 2, Room: 1024}))
	m.Data = []wasm.Segment{{Offset: mockMailbox, Bytes: mailbox}}
	m.Globals = []wasm.Global{{Type: wasm.I32, Mutable: true}}
	export := func(name string, params int, body *wasm.Code) {
		signature := wasm.FuncType{Params: []wasm.ValType{wasm.I32, wasm.I32}[:params], Results: []wasm.ValType{wasm.I32}}
		index := m.AddFunc(wasm.Func{Name: name, Type: m.AddType(signature), Body: *body})
		m.Exports = append(m.Exports, wasm.Export{Name: name, Index: index})
	}
	resume := new(wasm.Code).GetGlobal(0).If(wasm.Void)
	*resume = append(*resume, *later...)
	resume.End().I32(1).SetGlobal(0).I32(mockMessage).I32(int32(wire.TagInt)).Op(wasm.I32Store).I32(int32(wire.Last))
	export("plwasm_resume", 2, resume)
	export("plwasm_start", 2, new(wasm.Code).I32(mockMailbox))
	for _, name := range []string{"plwasm_stop", "plwasm_reserve", "plwasm_interrupt"} {
		export(name, 1, new(wasm.Code).I32(1))
	}
	m.SetCustom(wire.Section, []byte{wire.Version})
	return m
}

func startMock(t *testing.T, module *wasm.Module, options ...host.Option) *host.Machine {
	program, err := host.Load(t.Context(), module.Encode(wasm.EncodeOptions{Names: true}), options...)
	require.NoError(t, err)
	m, err := program.New(t.Context(), host.Config{})
	require.NoError(t, err)
	require.NoError(t, program.Close())
	t.Cleanup(func() { require.NoError(t, m.Close()) })
	return m
}

func TestLoadGivesItsReasons(t *testing.T) {
	altered := func(change func(*wasm.Module)) []byte {
		module := mock(new(wasm.Code))
		change(module)
		return module.Encode(wasm.EncodeOptions{})
	}
	sound := altered(func(*wasm.Module) {})
	for reason, module := range map[string][]byte{
		"does not start as WebAssembly": nil,
		"cut short":                     sound[:len(sound)-1],
		"plwasm did not build it":       altered(func(m *wasm.Module) { m.Customs = nil }),
		"has version 9":                 altered(func(m *wasm.Module) { m.SetCustom(wire.Section, []byte{9}) }),
		"does not compile":              altered(func(m *wasm.Module) { m.Funcs[0].Body = nil }),
		"imports env.f":                 altered(func(m *wasm.Module) { m.Imports = []wasm.Import{{Module: "env", Name: "f"}} }),
	} {
		_, err := host.Load(t.Context(), module)
		require.ErrorContains(t, err, reason)
	}
}

func TestLoadRefusesDamageAnywhere(t *testing.T) {
	sound := mock(new(wasm.Code)).Encode(wasm.EncodeOptions{Checksum: true})
	const numbersAt = 26
	for at := numbersAt; at < len(sound); at++ {
		flipped, zeroed := bytes.Clone(sound), bytes.Clone(sound)
		flipped[at] ^= 1
		clear(zeroed[at:min(at+64, len(sound))])
		for _, module := range [][]byte{flipped, zeroed, sound[:at]} {
			_, err := host.Load(t.Context(), module)
			require.ErrorContains(t, err, "damaged", "at %d", at)
		}
	}
	withAddedSection := append(sound, 0, 2, 1, 'x')
	require.NoError(t, must(host.Load(t.Context(), withAddedSection)).Close())
}

func TestAfterATrapTheMachineRefusesWork(t *testing.T) {
	for cause, code := range map[string]*wasm.Code{
		"plwasm_resume":      new(wasm.Code).Op(wasm.Unreachable),
		"outside its memory": new(wasm.Code).I32(mockMailbox + 4).I32(-1).Op(wasm.I32Store),
		"malformed encoding": new(wasm.Code).I32(mockMailbox + 4).I32(1).Op(wasm.I32Store),
		"reply of kind 99":   new(wasm.Code).I32(mockMessage).I32(int32(wire.TagInt)).Op(wasm.I32Store).I32(99).Op(wasm.Return),
	} {
		m := startMock(t, mock(code))
		_, first := m.Once(t.Context(), "true", nil)
		require.ErrorAs(t, first, new(*host.TrapError))
		require.ErrorContains(t, first, cause)
		_, second := m.Once(t.Context(), "true", nil)
		assert.Same(t, first, second)
	}
}

func TestEnforcedStopsEndAModuleThatNeverPolls(t *testing.T) {
	for name, code := range map[string]*wasm.Code{
		"loop":      new(wasm.Code).Loop(wasm.Void).Br(0).End(),
		"tail call": new(wasm.Code).I32(0).I32(0).Imm(wasm.ReturnCall, 0),
	} {
		m := startMock(t, mock(code), host.WithEnforcedStops())
		// On a busy computer, the deadline may pass before the query has begun.
		for trapped := false; !trapped; {
			ctx, cancel := context.WithTimeout(t.Context(), 10*time.Millisecond)
			_, err := m.Once(ctx, "true", nil)
			cancel()
			require.ErrorIs(t, err, context.DeadlineExceeded, name)
			_, trapped = errors.AsType[*host.TrapError](err)
		}
	}
}

func TestADamagedOrUnwritableCacheOnlyCostsTime(t *testing.T) {
	cache := t.TempDir()
	use := func(dir string) {
		_, err := startMock(t, mock(new(wasm.Code)), host.WithCache(dir)).Once(t.Context(), "true", nil)
		require.NoError(t, err)
	}
	use(cache)
	var code string
	require.NoError(t, filepath.WalkDir(cache, func(name string, entry fs.DirEntry, err error) error {
		if err == nil && !entry.IsDir() && entry.Name() != "checksum" {
			code = name
		}
		return err
	}))
	sound := must(os.ReadFile(code))
	for offset := 0; offset < len(sound); offset += len(sound)/16 + 1 {
		damaged := append([]byte(nil), sound...)
		damaged[offset] ^= 0x40
		require.NoError(t, os.WriteFile(code, damaged, 0o600))
		use(cache)
		assert.NotEqual(t, damaged, must(os.ReadFile(code)))
	}
	use(code) // a file, where a folder should be
}
