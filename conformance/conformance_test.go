package conformance_test

import (
	"bytes"
	"context"
	"errors"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"sync"
	"testing"
	"time"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/plwasm/plwasm"
	"github.com/plwasm/plwasm/conformance"
	"github.com/plwasm/plwasm/host"
	"github.com/plwasm/plwasm/internal/compiler"
	"github.com/plwasm/plwasm/internal/guest"
	"github.com/plwasm/plwasm/internal/needs"
	"github.com/plwasm/plwasm/internal/wasihost"
	"github.com/plwasm/plwasm/internal/wasmgen/wasm"
)

const caseTimeout = 3 * time.Minute

var modes = []plwasm.Mode{plwasm.Native, plwasm.Emulate}

func TestCasesOnWazero(t *testing.T) { testOnEngine(t, "true") }

func TestCasesUnderStress(t *testing.T) { testOnEngine(t, "'$gc_stress'(true)") }

// testOnEngine runs every case in both modes, after the goal setup.
func testOnEngine(t *testing.T, setup string, options ...host.Option) {
	s := loadSuite(t)
	program, err := host.Load(t.Context(), s.code, options...)
	require.NoError(t, err)
	t.Cleanup(func() { require.NoError(t, program.Close()) })
	s.each(t, func(t *testing.T, c builtCase, mode plwasm.Mode) { c.runHosted(t, program, mode, setup) })
}

func TestCasesOnNode(t *testing.T) {
	needs.Program(t, "node")
	loadSuite(t).each(t, func(t *testing.T, c builtCase, mode plwasm.Mode) {
		status, stdout, stderr := c.runOnNode(t, c.build(t, mode))
		c.check(t, status, stdout, stderr)
	})
}

func (c testCase) runOnNode(t *testing.T, module []byte) (status int, stdout, stderr string) {
	ctx, cancel := context.WithTimeout(t.Context(), caseTimeout)
	defer cancel()
	var out, errs strings.Builder
	node := conformance.NodeCommand(ctx, "case.wasm")
	node.Dir, node.Stdout, node.Stderr = c.folder(t), &out, &errs
	require.NoError(t, os.WriteFile(filepath.Join(node.Dir, "case.wasm"), module, 0o600))
	if err := node.Run(); err != nil {
		require.ErrorAs(t, err, new(*exec.ExitError))
	}
	return node.ProcessState.ExitCode(), out.String(), errs.String()
}

// A suite has the native code of all the cases in one module, because an engine
// takes far longer to compile the runtime than to run a case. Each case has a
// memory image of its own for each mode.
type suite struct {
	code  []byte
	cases []builtCase
}

type builtCase struct {
	testCase
	images map[plwasm.Mode]*wasm.Module // with nothing but memory
}

var (
	suiteLock   sync.Mutex
	sharedSuite *suite
)

func loadSuite(t *testing.T) *suite {
	suiteLock.Lock()
	defer suiteLock.Unlock()
	if sharedSuite != nil {
		return sharedSuite
	}
	module, err := wasm.Decode(plwasm.Runtime())
	require.NoError(t, err)
	unpacker, err := guest.Compile(t.Context(), plwasm.Runtime(), guest.Options{})
	require.NoError(t, err)
	defer unpacker.Release()
	s, data, memory := &suite{}, module.Data, module.Memory
	for _, c := range readCases(t) {
		emulated, err := wasm.Decode(c.build(t, plwasm.Emulate))
		require.NoError(t, err)
		_, err = compiler.Compile(module, unpacked(t, unpacker, emulated.InitialMemory()), compiler.Options{Verify: true})
		require.NoError(t, err, c.name)
		s.cases = append(s.cases, builtCase{c, map[plwasm.Mode]*wasm.Module{
			plwasm.Native:  {Data: module.Data, Memory: module.Memory},
			plwasm.Emulate: {Data: emulated.Data, Memory: emulated.Memory},
		}})
	}
	module.Data, module.Memory = data, memory
	s.code, sharedSuite = module.Encode(wasm.EncodeOptions{Names: true}), s
	return s
}

// unpacked returns the memory of a built module in the form that the compiler reads.
func unpacked(t *testing.T, runtime *guest.Code, memory []byte) []byte {
	g, err := guest.New(runtime, wasihost.New(wasihost.Grants{}), 0, memory)
	require.NoError(t, err)
	defer g.Close()
	_, err = g.Call("plwasm_unpack")
	require.NoError(t, err)
	return bytes.Clone(g.Instance.Memory())
}

func (s *suite) each(t *testing.T, test func(*testing.T, builtCase, plwasm.Mode)) {
	for _, c := range s.cases {
		for _, mode := range modes {
			t.Run(c.name+"/"+string(mode), func(t *testing.T) {
				t.Parallel()
				test(t, c, mode)
			})
		}
	}
}

// config makes a folder with the case's files the machine's whole world.
func (c testCase) config(t *testing.T) host.Config {
	return host.Config{MemoryLimit: c.memory, Args: []string{mainFile}, Mounts: []host.Mount{{Dir: c.folder(t)}}, Clock: true}
}

func (c testCase) build(t *testing.T, mode plwasm.Mode) []byte {
	options := plwasm.Options{Goals: []string{mainGoal}, ISO: c.iso, Mode: mode, Host: c.config(t)}
	module, err := plwasm.Build(t.Context(), nil, []string{mainFile}, options)
	require.NoError(t, err, c.name)
	return module
}

func (c builtCase) runHosted(t *testing.T, program *host.Program, mode plwasm.Mode, setup string) {
	ctx, cancel := context.WithTimeout(t.Context(), caseTimeout)
	defer cancel()
	var stdout, stderr bytes.Buffer
	config := c.config(t)
	config.Stdout, config.Stderr = &stdout, &stderr
	m, err := program.New(ctx, config)
	require.NoError(t, err)
	defer func() { require.NoError(t, m.Close()) }()
	g := guest.Of(m)
	require.NoError(t, g.Move(g.Code, c.images[mode].InitialMemory()))
	require.NoError(t, g.Start(guest.NewWorld))

	_, err = m.Once(ctx, setup+", '$command'", nil)
	halt, halted := errors.AsType[*host.HaltError](err)
	require.True(t, halted, "%v\n%s", err, &stderr)
	c.check(t, halt.Status, stdout.String(), stderr.String())
}

func (c testCase) check(t *testing.T, status int, stdout, stderr string) {
	const layout = " \t\n"
	assert.Equal(t, strings.TrimRight(c.stdout, layout), strings.TrimRight(stdout, layout), stderr)
	assert.Equal(t, c.status, status, stderr)
}
