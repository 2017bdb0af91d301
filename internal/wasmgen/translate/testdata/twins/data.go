package twins

import (
	"unsafe"

	"github.com/plwasm/plwasm/internal/wasmgen/mem"
)

type point struct{ x, y int32 }

func (p point) sum() int32     { return p.x + p.y }
func (p *point) shift(n int32) { p.x += n }

type body struct {
	tag int8
	point
	mass  uint64
	small uint16
	ok    bool
}

type wrapper struct {
	*body
	name string
}

type large struct {
	header uint32
	cells  [30]int16
}

//wasm:register
var register struct{ first, second uint64 }

//wasm:register Seeded
var seeded int32 = -7

func divide(a, b uint64) (quotient, remainder uint64) { return a / (b | 1), a % (b | 1) }

//wasm:noinline
func bump(p *uint64) uint64 {
	*p += 5
	register.first++
	return *p
}

//wasm:export assignments
func assignments(a, b uint64) uint64 {
	var d digest
	register.first, register.second = a, b
	register.first, register.second = register.second, register.first
	before, old := register.first, a
	d.add(bump(&a))
	q, r := divide(divide(a, b))
	_, r = r, q
	cells := [4]uint64{1, 2, 3, 4}
	i := b % 3
	i, cells[i] = i+1, 9
	cells[0], cells[i] = cells[i], cells[0]
	d.add(cells[:]...)
	d.add(before, old, a, q, r, register.first, register.second, uint64(seeded))
	return uint64(d)
}

//wasm:noinline
func heavier(b body) body {
	b.mass++
	b.shift(2)
	return b
}

//wasm:export structs
func structs(a, b uint64) uint64 {
	var d digest
	p := point{int32(a), int32(b)}
	p = point{p.y, p.x}
	p.shift(3)
	one := body{tag: int8(a), point: p, mass: b, small: uint16(b)}
	two := heavier(one)
	w := wrapper{&one, "w"}
	w.shift(2)
	w.mass++
	other := &body{ok: true}
	d.flags(one == two, *other == one, p != point{}, w == wrapper{&one, "w"}, other.ok, other != nil)
	*other = two
	other.tag += 100
	d.add(uint64(w.sum()), uint64(heavier(two).x), uint64(other.tag), uint64(other.small))
	d.add(uint64(unsafe.Sizeof(one)), uint64(unsafe.Offsetof(one.mass)))
	var local body
	alias := &local
	alias.tag, alias.small = int8(a), uint16(a)
	alias.tag *= 3
	return uint64(d) + uint64(local.tag) + uint64(local.small)
}

//wasm:noinline
func stamped(l large, at uint64) large {
	l.cells[at]++
	return l
}

//wasm:export arrays
func arrays(a, b uint64) uint64 {
	var d digest
	var first large
	for i := range first.cells {
		first.cells[i] = int16(a) * int16(i)
	}
	second := first
	second.cells[b%30] = -1
	first, second = second, stamped(first, a%30)
	copy(first.cells[2:], first.cells[:b%10])
	clear(second.cells[20:25])
	for i, cell := range first.cells {
		first.cells[29] = 0
		d.add(uint64(cell), uint64(second.cells[i]))
	}
	second = large{header: second.header + 1, cells: [30]int16{5: second.cells[1]}}
	var grid [3][3]uint8
	grid[a%3][b%3] = 7
	for _, row := range &grid {
		d.add(uint64(row[1]))
	}
	var none []int16
	d.flags(none == nil, first.cells[:0] == nil, grid[0] == grid[1], first == second)
	first = large{}
	return uint64(d) + uint64(second.cells[5]) + uint64(first.cells[3]) + [...]uint64{4, 5, 6}[a%3]
}

var names = []string{"one", "two", "", "naïve \xff世界", "on"}

//wasm:export text
func text(a, b uint64) uint64 {
	var d digest
	s, t := names[a%5], names[b%5]
	d.flags(s == t, s != t, s < t, s >= t, s == "", s[:len(s)/2] == "o", "one" == t)
	for i, r := range s {
		d.add(uint64(i), uint64(r))
	}
	var buffer [8]byte
	n := copy(buffer[1:], t)
	d.text(mem.String(buffer[1 : 1+n]))
	d.add(uint64(len([]byte(s))), uint64("digits"[a%6]))
	return uint64(d)
}

type node struct {
	name  string
	next  *node
	marks []int16
}

var (
	derived     = base*2 + twice(low)
	base        = twice(21)
	low, high   = divide(100, 7)
	chain       = &node{"a", &node{name: "b", marks: []int16{-1, 3: 9}}, nil}
	nodes       = []*node{{name: "c"}, chain, &last}
	last        = node{name: "z"}
	letters     = [128]bool{'a': true, 'c': true}
	initialised uint64
)

func init() {
	initialised = derived + 1
	last.next = &node{marks: []int16{int16(low), 2}}
}

//wasm:export tables
func tables(a, b uint64) uint64 {
	var d digest
	for n := nodes[a%3]; n != nil; n = n.next {
		d.text(n.name)
		addAll(&d, n.marks...)
	}
	i := int32(b%100) - 1
	d.flags(letters[i+1])
	return uint64(d) + initialised + high
}

func identity[T any](x T) T { return x }

type counter struct{ length int32 }

func (c *counter) count() int32 { return c.length }

type stack[T any] struct {
	counter
	items [4]T
}

func (s *stack[T]) push(x T) {
	s.items[s.count()] = x
	s.length++
}

func (s *stack[T]) itemSize() uintptr { return unsafe.Sizeof(s.items[0]) }

type pointer[T any] mem.Addr

func (p pointer[T]) at() *T { return mem.At[T](mem.Addr(p)) }

func total[T interface{ sum() int32 }](items []T) (n int32) {
	for _, item := range items {
		n += item.sum()
	}
	return n
}

//wasm:export generics
func generics(a, b uint64) uint64 {
	var points stack[point]
	var bodies stack[body]
	points.push(identity(point{int32(a), 1}))
	points.push(point{2, int32(b)})
	bodies.push(body{point: points.items[1]})
	return uint64(total(points.items[:points.count()])+total(bodies.items[:])) + uint64(points.itemSize()+bodies.itemSize())
}

//wasm:export addresses
func addresses(a, b uint64) uint64 {
	var d digest
	start := mem.Addr(mem.Pages() * mem.PageSize)
	d.flags(mem.Grow(0), mem.Grow(1<<20), mem.StaticEnd()%16 == 0, mem.StaticEnd() <= start)
	if heap == 0 && mem.Grow(1) {
		heap = start
	}
	mem.Fill(heap, byte(a), 128)
	p := pointer[body](heap + 32)
	p.at().point, p.at().mass = point{1, 2}, b
	mem.Copy(heap+1, heap+32, 24)
	words := mem.Slice[uint64](heap, 8)
	d.add(words...)
	back := mem.Addr(8)
	d.add(uint64(mem.AddrOf(&p.at().mass)-heap), uint64(mem.SliceAddr(words[2:])-heap), *mem.At[uint64](heap + 16 + -back))
	return uint64(d)
}

var heap mem.Addr

var colours = [...]mem.Symbol{"red", "green", ""}

//wasm:export symbols
func symbols(a, b uint64) uint64 {
	var d digest
	s := colours[a%3]
	d.text(mem.SymbolText(s.Index()))
	d.text(string(s))
	d.flags(s == "red", s != colours[b%3], s.Index() == 0, s.Index() < mem.SymbolCount())
	return uint64(d)
}
