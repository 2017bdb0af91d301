package arith_test

import (
	"math/big"
	"math/rand/v2"
	"strconv"
	"sync"
	"testing"

	"github.com/stretchr/testify/require"
	"github.com/tetratelabs/wazero"
	"github.com/tetratelabs/wazero/api"
	"github.com/tetratelabs/wazero/imports/wasi_snapshot_preview1"

	"github.com/plwasm/plwasm/internal/rtwasm/layout"
	"github.com/plwasm/plwasm/internal/wasmgen/translate"
	"github.com/plwasm/plwasm/internal/wasmgen/wasm"
)

var calculatorWasm = sync.OnceValues(func() ([]byte, error) {
	module, _, err := translate.Translate("testdata/calculator", translate.Options{StaticBase: uint32(layout.StaticAddr)})
	if err != nil {
		return nil, err
	}
	return module.Encode(wasm.EncodeOptions{}), nil
})

// calculator runs the package as Wasm, and makes seeded operands for it.
type calculator struct {
	*rand.Rand
	t         *testing.T
	module    api.Module
	functions map[string]api.Function
}

func newCalculator(t *testing.T) *calculator {
	t.Helper()
	code, err := calculatorWasm()
	require.NoError(t, err)
	runtime := wazero.NewRuntime(t.Context())
	t.Cleanup(func() { require.NoError(t, runtime.Close(t.Context())) })
	wasi_snapshot_preview1.MustInstantiate(t.Context(), runtime)
	module, err := runtime.InstantiateWithConfig(t.Context(), code, wazero.NewModuleConfig().WithStartFunctions(translate.InitExport))
	require.NoError(t, err)
	return &calculator{rand.New(rand.NewPCG(1, 2)), t, module, map[string]api.Function{}}
}

func (c *calculator) call(name string, arguments ...int) int {
	if c.functions[name] == nil {
		c.functions[name] = c.module.ExportedFunction(name)
	}
	stack := make([]uint64, len(arguments)+1)
	for i, argument := range arguments {
		stack[i] = uint64(argument)
	}
	require.NoError(c.t, c.functions[name].CallWithStack(c.t.Context(), stack))
	require.Zero(c.t, c.module.ExportedGlobal(translate.UnwindingExport).Get(), "%s unwound", name)
	return int(int32(stack[0]))
}

func (c *calculator) callOnText(text, name string, arguments ...int) int {
	require.True(c.t, c.module.Memory().WriteString(uint32(c.call("Text", len(text))), text))
	return c.call(name, arguments...)
}

// load starts afresh with these operands on the stack.
func (c *calculator) load(operands ...any) *calculator {
	c.call("Clear")
	for _, operand := range operands {
		switch x := operand.(type) {
		case *big.Int:
			c.pushInteger(x, 16)
		case *big.Rat:
			c.pushInteger(x.Num(), 16)
			c.pushInteger(x.Denom(), 16)
			c.callOnText("rdiv", "Apply", 2)
		case float64:
			c.callOnText(strconv.FormatFloat(x, 'e', -1, 64), "PushFloat")
		}
	}
	return c
}

func (c *calculator) pushInteger(x *big.Int, radix int) {
	c.callOnText(new(big.Int).Abs(x).Text(radix), "PushInteger", radix, max(-x.Sign(), 0))
}

func (c *calculator) apply(name string, operands ...any) *calculator {
	c.load(operands...).callOnText(name, "Apply", len(operands))
	return c
}

func (c *calculator) show(directive byte, argument int) string {
	length := c.call("Show", int(directive), argument)
	text, ok := c.module.Memory().Read(uint32(c.call("Text", length)), uint32(length))
	require.True(c.t, ok)
	return string(text)
}

// integer favours runs of equal bits, which reach the rare carries and corrections.
func (c *calculator) integer(maxBits int) *big.Int {
	x, size := new(big.Int), c.IntN(c.IntN(maxBits)+2)
	for runs := c.IntN(2) == 0; x.BitLen() < size; {
		width, bits := uint(min(1+c.IntN(64), size-x.BitLen())), c.Uint64()
		if runs {
			bits = -(bits & 1)
		}
		x.Lsh(x, width).Or(x, new(big.Int).SetUint64(bits>>(64-width)))
	}
	if c.IntN(2) == 0 {
		x.Neg(x)
	}
	return x
}

func (c *calculator) rational(maxBits int) *big.Rat {
	below := c.integer(maxBits)
	return new(big.Rat).SetFrac(c.integer(maxBits), below.Abs(below).Add(below, big.NewInt(1)))
}
