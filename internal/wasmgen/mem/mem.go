// Package mem gives programs in the translatable Go subset their view of
// linear memory, the function table and non-local exits.
//
// The translator replaces every function here with Wasm instructions. The Go
// bodies let tests run the same programs natively.
package mem

// Addr is a byte address in linear memory. Address 0 is the nil pointer.
type Addr uint32

// PageSize is the unit in which linear memory grows, in bytes.
const PageSize = 65536

// At lays a T over the memory at a.
func At[T any](a Addr) *T { panic(a) }

// AddrOf returns the address that p points to.
func AddrOf[T any](p *T) Addr { panic(p) }

// Slice lays n elements over the memory at a.
func Slice[T any](a Addr, n int) []T { panic(a) }

// SliceAddr returns the address of the first element of s.
func SliceAddr[T any](s []T) Addr { panic(s) }

// String views b as a string, without copying.
func String(b []byte) string { panic(b) }

// Bytes views s as bytes, without copying.
func Bytes(s string) []byte { panic(s) }

// Copy moves n bytes. The ranges may overlap.
func Copy(dst, src Addr, n uint32) { panic(n) }

// Fill sets n bytes to value.
func Fill(dst Addr, value byte, n uint32) { panic(n) }

// Pages returns the size of linear memory, in pages.
func Pages() uint32 { panic(0) }

// Grow adds pages to linear memory and reports whether the engine allowed it.
func Grow(pages uint32) bool { panic(pages) }

// StaticEnd returns the first 16-aligned address above the program's
// variables, constants and shadow stack.
func StaticEnd() Addr { panic(0) }

// FuncIndex returns the table index of the function value f.
func FuncIndex[F any](f F) uint32 { panic(f) }

// FuncAt returns the function at a table index.
func FuncAt[F any](index uint32) F { panic(index) }

// Unwind abandons every call up to the nearest Try. It does not return.
func Unwind() { panic(0) }

// Try calls f and reports whether it returned, as opposed to unwinding.
func Try(f func()) bool { panic(f) }

// Symbol is a constant string that the translator numbers: in Wasm, a Symbol is
// its index. Only constants convert to it, and it supports only == and !=.
// The empty Symbol has index 0.
type Symbol string

// Index returns the number of s, from 0 to SymbolCount()-1.
func (s Symbol) Index() uint32 { panic(s) }

// SymbolCount returns the number of distinct symbols in the program.
func SymbolCount() uint32 { panic(0) }

// SymbolText returns the text of the symbol with the given index.
func SymbolText(index uint32) string { panic(index) }
