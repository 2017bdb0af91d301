// Package mem gives programs in the translatable Go subset their view of
// linear memory, the function table and non-local exits.
//
// The translator replaces every function here with Wasm instructions. The Go
// bodies let tests run the same programs natively, on one goroutine. There, only
// what lies in the simulated linear memory has an Addr, and it must not hold Go
// pointers, strings, slices or functions.
package mem

import "unsafe"

// Addr is a byte address in linear memory. Address 0 is the nil pointer.
type Addr uint32

// PageSize is the unit in which linear memory grows, in bytes.
const PageSize = 65536

// At lays a T over the memory at a.
func At[T any](a Addr) *T { return (*T)(pointerTo(a)) }

// AddrOf returns the address that p points to.
func AddrOf[T any](p *T) Addr { return addressOf(unsafe.Pointer(p)) }

// Slice lays n elements over the memory at a.
func Slice[T any](a Addr, n int) []T { return unsafe.Slice(At[T](a), n) }

// SliceAddr returns the address of the first element of s.
func SliceAddr[T any](s []T) Addr { return AddrOf(unsafe.SliceData(s)) }

// String views b as a string, without copying.
func String(b []byte) string { return unsafe.String(unsafe.SliceData(b), len(b)) }

// Bytes views s as bytes, without copying.
func Bytes(s string) []byte { return unsafe.Slice(unsafe.StringData(s), len(s)) }

// Copy moves n bytes. The ranges may overlap.
func Copy(dst, src Addr, n uint32) { copy(linear()[dst:][:n], linear()[src:][:n]) }

// Fill sets n bytes to value.
func Fill(dst Addr, value byte, n uint32) {
	for i := range Addr(n) {
		linear()[dst+i] = value
	}
}

// Pages returns the size of linear memory, in pages.
func Pages() uint32 { return uint32(len(linear()) / PageSize) }

// Grow adds pages to linear memory and reports whether the engine allowed it.
func Grow(pages uint32) bool { return grow(pages) }

// StaticEnd returns the first 16-aligned address above the program's
// variables, constants and shadow stack.
func StaticEnd() Addr { return nativeStaticEnd }

// FuncIndex returns the table index of the function value f.
func FuncIndex[F any](f F) uint32 { return functions.index(*(*unsafe.Pointer)(unsafe.Pointer(&f))) }

// FuncAt returns the function at a table index.
func FuncAt[F any](index uint32) F { return *(*F)(unsafe.Pointer(&functions[index])) }

// Unwind abandons every call up to the nearest Try. It does not return.
func Unwind() { panic(unwinding{}) }

// Try calls f and reports whether it returned, as opposed to unwinding.
func Try(f func()) bool { return try(f) }

// Symbol is a constant string that the translator numbers: in Wasm, a Symbol is
// its index. Only constants convert to it, and it supports only == and !=.
// The empty Symbol has index 0.
type Symbol string

// Index returns the number of s, from 0 to SymbolCount()-1.
func (s Symbol) Index() uint32 { return symbols.index(s) }

// SymbolCount returns the number of distinct symbols in the program. A native
// run knows only those whose Index has been asked for.
func SymbolCount() uint32 { return uint32(len(symbols)) }

// SymbolText returns the text of the symbol with the given index.
func SymbolText(index uint32) string { return string(symbols[index]) }
