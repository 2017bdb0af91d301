package twins

import "github.com/plwasm/plwasm/internal/wasmgen/mem"

//wasm:export loops
func loops(a, b uint64) uint64 {
	var d digest
rows:
	for i := range a % 9 {
		for j := uint64(0); ; j++ {
			switch {
			case j == b%5:
				continue rows
			case i*j == 12:
				break rows
			case j == 1:
				continue
			case j == 2:
				break
			default:
				d.add(7)
			}
			var fresh uint64
			fresh += j
			d.add(i, fresh)
		}
	}
	for i := range int8(a) {
		i += 3
		d.add(uint64(i))
	}
	previous, current := uint64(0), uint64(1)
	for n := b % 20; n > 0; n-- {
		previous, current = current, previous+current
	}
	if a > b {
		goto end
	}
	d.add(previous)
end:
	return uint64(d) + current + collatz(a%100+1)
}

func collatz(n uint64) (steps uint64) {
	for n != 1 {
		if steps++; n%2 == 0 {
			n /= 2
		} else {
			n = 3*n + 1
		}
	}
	return
}

func classify[T integer](x T) (class uint64) {
	switch int64(x) {
	case -2, -1:
		class = 1
	case 0:
		class = 2
		fallthrough
	default:
		class += 10
		fallthrough
	case 2, 3, 4:
		class += 100
	case 7:
		return 5
	case 127, 255, 1 << 31, 1 << 32, -1 << 63:
		class = 6
	}
	switch uint32(x) {
	case 1, 2, 3, 5, 8:
		class += 1000
	case 1<<32 - 1, 1 << 31, 1<<31 - 1, 64, 65:
		class += 2000
	}
	return class
}

//wasm:export switches
func switches(a, b uint64) uint64 {
	var d digest
	d.add(classify(a), classify(int8(a)), classify(uint32(b)), classify(a%9))
	switch x := a % 3; x {
	case b % 3, b%3 + 1:
		d.add(1)
	case 0:
	}
	switch names[a%3] {
	case "one":
		d.add(3)
	case "", "two":
		d.add(4)
	}
	return uint64(d)
}

var calls uint64

func noted(b bool) bool {
	calls = calls*3 + 1
	return b
}

func between(x, low, high uint64) bool { return low <= x && x <= high }

func special(x uint64) bool {
	if x == 3 {
		return true
	}
	return between(x, 30, 70) || x&1 == 0
}

//wasm:export logic
func logic(a, b uint64) uint64 {
	var d digest
	calls = 0
	both := noted(a > 5) && !noted(b > 5) || noted(a == b)
	for special(a) && !special(b) || between(a, 1, 4) {
		a += 7
		b++
	}
	d.flags(both, special(a) == special(b))
	d.add(calls, a, b)
	return uint64(d)
}

func twice(x uint64) uint64 { return 2 * x }

func apply(f func(uint64) uint64, x uint64) uint64 {
	if f == nil {
		return 0
	}
	return f(x)
}

func factorial(n uint64) uint64 {
	if n == 0 {
		return 1
	}
	return n * factorial(n-1)
}

var handlers = [...]func(uint64) uint64{twice, nil, factorial, func(x uint64) uint64 { return x + 1 }, identity[uint64]}

//wasm:export functions
func functions(a, b uint64) uint64 {
	f := handlers[a%5]
	g := mem.FuncAt[func(uint64) uint64](mem.FuncIndex(f))
	return apply(g, b%20) + apply(twice, a) + func(x uint64) uint64 { return x * x }(b) + apply(nil, a) + uint64(point.sum(point{1, 2}))
}

var depth, progress uint64

func fail() { mem.Unwind() }

func descend(n uint64) (uint64, float64) {
	var frame [40]uint64
	frame[n] = n
	if n == depth {
		fail()
	}
	if n > 0 {
		below, _ := descend(n - 1)
		progress += below
	}
	return frame[n] + frame[n+1], 1
}

func attempt() {
	progress++
	if !mem.Try(func() { descend(3) }) {
		progress += 100
	}
	descend(8)
	progress += 1000
}

//wasm:export unwinds
func unwinds(a, _ uint64) uint64 {
	var d digest
	depth, progress = a%12, 0
	for range 50 { // enough to exhaust the shadow stack, if it leaked
		d.flags(mem.Try(attempt))
	}
	return uint64(d) + progress
}

var next func(n, total uint64) uint64

//wasm:tail
func ping(n, total uint64) uint64 {
	if n == 0 {
		return twice(total)
	}
	return next(n-1, total+n)
}

//wasm:tail
func pong(n, total uint64) uint64 {
	if n%3 == 1 {
		return pong(n-1, total+1)
	}
	return ping(n, total^n)
}

//wasm:export tailCalls
func tailCalls(a, b uint64) uint64 {
	next = pong
	return ping(a%1000, b)
}

// Countdown makes n tail calls of each kind.
//
//wasm:export Countdown
func Countdown(n uint64) uint64 {
	next = pong
	return ping(n, 0)
}
