package translate_test

import (
	"flag"
	"fmt"
	"math/rand/v2"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/plwasm/plwasm/internal/wasmgen/translate"
)

var randomPrograms = flag.Int("programs", 8, "how many random programs to try")

const randomFuncs = 12

// generator writes functions that mix locals, a register, memory that aliases,
// calls and jumps. They end, because loops are counted and calls go one way.
type generator struct {
	*rand.Rand
	callable int
	inLoop   bool
}

func (g *generator) oneOf(choices ...string) string { return choices[g.IntN(len(choices))] }

func (g *generator) place() string {
	return g.oneOf("a", "b", "c", "a", "b", "c", "register", "cells[1]", "cells[2]", "cells[a&3]", "*p", "local.x", "local.y")
}

func (g *generator) number(depth int) string {
	if depth == 0 {
		return g.place()
	}
	x, y := g.number(depth-1), g.number(g.IntN(depth))
	constant := g.oneOf("0", "1", "2", "7", "8", "32", "255", "1<<32", "1<<63")
	switch choice := g.IntN(7); {
	case choice == 0:
		return fmt.Sprintf("(%s %s (%s))", x, g.oneOf("+", "-", "*", "&", "|", "^", "&^"), constant)
	case choice == 1:
		return fmt.Sprintf("(%s %s %s)", x, g.oneOf("<<", ">>"), g.oneOf("0", "3", "32", "63", y))
	case choice == 2:
		return fmt.Sprintf("uint64(%s(%s))", g.oneOf("int8", "uint8", "int32", "uint32"), x)
	case choice == 3 && g.callable > 0:
		return fmt.Sprintf("f%d(%s, %s, %s)", g.IntN(g.callable), x, g.oneOf(y, constant), g.oneOf("p", "&cells[1]", "&local.x"))
	}
	return fmt.Sprintf("(%s %s %s)", x, g.oneOf("+", "-", "*", "&", "|", "^"), y)
}

func (g *generator) condition(depth int) string {
	if depth > 0 && g.IntN(2) == 0 {
		return fmt.Sprintf("%s(%s %s %s)", g.oneOf("", "!"), g.condition(depth-1), g.oneOf("&&", "||"), g.condition(depth-1))
	}
	return g.oneOf("flag", g.number(1)+"&1 == 0", g.number(1)+g.oneOf(" < ", " >= ", " != ")+g.number(1))
}

func (g *generator) statements(depth int) string {
	var text strings.Builder
	for range g.IntN(4) {
		text.WriteString(g.statement(depth) + "\n")
	}
	return text.String()
}

func (g *generator) statement(depth int) string {
	switch choice := g.IntN(10); {
	case choice == 0 && depth > 0:
		inner := &generator{g.Rand, min(g.callable, 3), true}
		return fmt.Sprintf("for range %s & 3 {\n%s}", g.place(), inner.statements(depth-1))
	case choice == 1 && depth > 0:
		return fmt.Sprintf("switch %s & 7 {\ncase 0, 3:\n%sfallthrough\ncase 1, 2, 6:\n%sdefault:\n%s}",
			g.place(), g.statements(depth-1), g.statements(depth-1), g.statements(depth-1))
	case choice <= 3 && depth > 0:
		return fmt.Sprintf("if %s {\n%s} else {\n%s}", g.condition(2), g.statements(depth-1), g.statements(depth-1))
	case choice == 4 && g.inLoop:
		return fmt.Sprintf("if %s { %s }", g.condition(1), g.oneOf("break", "continue"))
	case choice == 4:
		return fmt.Sprintf("if %s { return %s }", g.condition(1), g.oneOf("0", "1", g.number(1)))
	case choice == 5:
		return "flag = " + g.oneOf("true", "false", g.condition(2))
	case choice == 6:
		return fmt.Sprintf("%s, %s = %s, %s", g.place(), g.place(), g.place(), g.number(1))
	}
	return g.place() + g.oneOf(" = ", " = ", " += ") + g.number(g.IntN(3))
}

func (g *generator) program() string {
	var text strings.Builder
	text.WriteString("package main\n//wasm:register\nvar register uint64\nvar cells [4]uint64\n")
	for ; g.callable < randomFuncs; g.callable++ {
		fmt.Fprintf(&text, `%s
func f%d(a, b uint64, p *uint64) uint64 {
c, flag := a, false
var local struct{ x, y uint64 }
_, _, _ = c, flag, local
%sreturn %s
}
//wasm:export run%[2]d
func run%[2]d(a, b uint64) uint64 {
register, cells = a, [4]uint64{b, 1, a, 3}
return f%[2]d(a, b, &cells[b&3]) + 3*register + 5*cells[0] + 7*cells[1] + 11*cells[2] + 13*cells[3]
}
`, g.oneOf("", "//wasm:inline", "//wasm:noinline"), g.callable, g.statements(3)+g.statements(1), g.number(2))
	}
	return text.String()
}

// writeProgram makes a module of one file and returns its folder.
func writeProgram(t *testing.T, source string) string {
	t.Helper()
	dir := t.TempDir()
	require.NoError(t, os.WriteFile(filepath.Join(dir, "go.mod"), []byte("module program\n"), 0o600))
	require.NoError(t, os.WriteFile(filepath.Join(dir, "main.go"), []byte(source), 0o600))
	return dir
}

func TestOptimiserKeepsTheMeaningOfRandomPrograms(t *testing.T) {
	for seed := range *randomPrograms {
		t.Run(fmt.Sprint("seed", seed), func(t *testing.T) {
			g := &generator{Rand: rand.New(rand.NewPCG(uint64(seed), 0))}
			source := g.program()
			dir, runtime := writeProgram(t, source), newRuntime(t)
			plain := start(t, runtime, dir, translate.Options{Unoptimised: true})
			optimised := start(t, runtime, dir, translate.Options{})
			for i := range randomFuncs {
				name := fmt.Sprint("run", i)
				want, got := plain.ExportedFunction(name), optimised.ExportedFunction(name)
				for range 50 {
					a, b := g.Uint64()>>g.IntN(64), g.Uint64()>>g.IntN(64)
					require.Equal(t, call(t, want, a, b), call(t, got, a, b), "%s(%#x, %#x) in\n%s", name, a, b, source)
				}
			}
		})
	}
}
