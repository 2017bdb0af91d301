package arena

import (
	"unsafe"

	"github.com/plwasm/plwasm/internal/wasmgen/mem"
)

// storage is a growable block, counted in elements.
type storage struct {
	base     mem.Addr
	length   int
	capacity int
}

//wasm:noinline
func (s *storage) grow(extra int, elementSize uint32) {
	need := uint64(s.length) + uint64(uint32(extra))
	if need >= 1<<31 {
		Wanted = 1 << 32
		mem.Unwind()
	}
	// Near the limit, doubling would ask for more than there is.
	spare := uint64(Limit()-mem.Addr(min(Used, uint32(Limit())))) / 2 / uint64(elementSize)
	capacity := min(max(need+min(need, max(spare, need/8)), 32), 1<<31-1)
	size := capacity * uint64(elementSize)
	if s.base == 0 || !Extend(s.base, size) {
		block := Alloc(size)
		mem.Copy(block, s.base, uint32(s.length)*elementSize)
		Free(s.base)
		s.base = block
	}
	s.capacity = int(capacity)
	// The kernel's small tables last into snapshots, where stale bytes could tell of what was freed.
	const maxCleared = 4 << 10
	if used := uint32(s.length) * elementSize; size <= maxCleared {
		mem.Fill(s.base+mem.Addr(used), 0, uint32(size)-used)
	}
}

// Release empties the vector and frees its memory.
func (s *storage) Release() {
	Free(s.base)
	s.base, s.length, s.capacity = 0, 0, 0
}

// Len returns the number of elements.
func (s *storage) Len() int { return s.length }

// Truncate drops all but the first n elements.
func (s *storage) Truncate(n int) { s.length = n }

// Vector is a growable array whose zero value is empty. Growing it moves its
// elements, and unwinds when there is no room.
type Vector[T any] struct{ storage }

// Items returns the elements, valid until the vector next grows.
func (v *Vector[T]) Items() []T { return mem.Slice[T](v.base, v.length) }

// At returns element i.
func (v *Vector[T]) At(i int) *T { return &mem.Slice[T](v.base, v.length)[i] }

// Last returns the last element.
func (v *Vector[T]) Last() *T { return v.At(v.length - 1) }

// Reserve makes room for n more elements.
func (v *Vector[T]) Reserve(n int) {
	if uint(v.capacity-v.length) < uint(n) {
		var element T
		v.grow(n, uint32(unsafe.Sizeof(element)))
	}
}

// Push appends an element.
func (v *Vector[T]) Push(element T) {
	v.Reserve(1)
	v.length++
	*v.Last() = element
}

// Pop removes the last element and returns it.
func (v *Vector[T]) Pop() T {
	v.length--
	return *v.At(v.length)
}

// Extend appends n uninitialised elements and returns them.
func (v *Vector[T]) Extend(n int) []T {
	v.Reserve(n)
	v.length += n
	return v.Items()[v.length-n:]
}

// Scrub zeroes the room that no element takes, so that a snapshot holds no stale bytes there.
func (v *Vector[T]) Scrub() { clear(mem.Slice[T](v.base, v.capacity)[v.length:]) }

// scratches lists the vectors that Scratch was told of.
var (
	scratches    [64]*storage
	scratchCount int
)

// Scratch declares, from an init function, that the package variable v holds
// nothing between built-ins. The machine then empties it when a built-in
// unwinds, and frees its memory when it collects.
func (s *storage) Scratch() {
	scratches[scratchCount] = s
	scratchCount++
}

// EmptyScratch empties every scratch vector.
func EmptyScratch() {
	for _, s := range scratches[:scratchCount] {
		s.length = 0
	}
}

// ReleaseScratch frees every scratch vector with room for more than keep elements.
func ReleaseScratch(keep int) {
	for _, s := range scratches[:scratchCount] {
		if s.capacity > keep {
			s.Release()
		}
	}
}

// Cap returns the number of elements that there is room for.
func (s *storage) Cap() int { return s.capacity }
