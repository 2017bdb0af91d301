// Package edges holds what has no native twin: imports, traps and 32-bit ints.
package edges

import (
	"unsafe"

	"github.com/plwasm/plwasm/internal/wasmgen/mem"
)

//wasm:import host double
func double(x int64) int64 { panic("imported") }

//wasm:register Total
var total int64 = 40

//wasm:export add
func add(x int64) { total += double(x) }

type record struct {
	flag bool
	next *record
	text string
	ints []int
	last int32
	wide uint64
}

//wasm:export recordSize
func recordSize() uintptr { return unsafe.Sizeof(record{}) }

//wasm:export increment
func increment(x uint) uint64 { return uint64(x + 1) }

//wasm:export truncate
func truncate(x float64) int64 { return int64(x) }

//wasm:export staticEnd
func staticEnd() mem.Addr { return mem.StaticEnd() }

//wasm:export symbol
func symbol() uint32 { return mem.Symbol("only").Index() }

//wasm:export escape
func escape() int { mem.Unwind(); return 1 }

//wasm:export crash
func crash() { panic("on purpose") }

//wasm:export recurse
func recurse(n int) int {
	var frame [256]int
	if n > 0 {
		frame[n%256] = recurse(n - 1)
	}
	return frame[1] + n
}

type vector struct{ x, y int }

func (v *vector) swap() { v.x, v.y = v.y, v.x }

func positive(n int) bool {
	if n == 0 {
		return false
	}
	return n > 0
}

//wasm:export folded
func folded(p *record) int32 {
	v := vector{1, -2}
	v.swap()
	if positive(v.y) && !positive(v.x) {
		return p.last
	}
	return 0
}

//wasm:noinline
func quiet() { total++ }

//wasm:export callsQuiet
func callsQuiet() { quiet(); quiet() }
