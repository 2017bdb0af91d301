// Package refused is valid Go outside the subset. A comment gives the reason
// that is wanted for its line.
package refused

import "github.com/plwasm/plwasm/internal/wasmgen/mem"

var table = map[int]int{} // want maps

//wasm:register
var register int

type thing struct{ n int }

func (t thing) get() int { return t.n }

func boxed(x any) {} // want interfaces

func allocations(s []int, text string, r rune) {
	s = append(s, 1)    // want append
	s = make([]int, 3)  // want make
	_ = new(thing)      // want new
	_ = cap(s)          // want cap
	_ = s[0:1:2]        // want no capacity
	text += "!"         // want joining strings
	_ = string(r)       // want would allocate
	_ = []rune(text)    // want would allocate
	if text+"?" == "" { // want joining strings
		println() // want println
	}
}

func closures(t thing) {
	_ = func() int { return t.n } // want cannot capture t
	_ = t.get                     // want method value
	defer closures(t)             // want defer
	go closures(t)                // want goroutines
	_ = mem.Unwind                // want can only be called
	var z complex128              // want complex128
	_ = z                         // want complex128
}

func addresses(n int) (*int, []byte) {
	var buffer [8]byte
	_ = &register // want has no address
	if n > 0 {
		return nil, buffer[:] // want point into the frame
	}
	return &n, nil // want point into the frame
}

func huge([1000]int) {} // want too large

func deep() {
	var buffer [1 << 20]byte // want larger than the shadow stack
	buffer[0] = 1            // want larger than the shadow stack
}

func symbols(text string, s mem.Symbol) {
	_ = mem.Symbol(text) // want only a constant
	_ = s < "a"          // want only == and !=
	_ = len(s)           // want only == and !=
}

func backward() {
again:
	goto again // want only go forward
}

//wasm:tail
func wide(a, b, c, d, e, f, g int) int {
	return wide(a, b, c, d, e, f, g) // want at most 6
}

//wasm:export init
func clash() {} // want exported already

//wasm:inlined // want unknown directive
func misspelt() {}

//wasm:import env // want module name
func incomplete() {}
