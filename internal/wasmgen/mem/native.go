package mem

import (
	"slices"
	"unsafe"
)

// This file simulates a Wasm instance for native runs. The translator does not read it.

const (
	nativeStaticEnd = 1024
	nativeMaxPages  = 1024
)

var (
	memory    []byte
	functions = numbering[unsafe.Pointer]{nil}
	symbols   = numbering[Symbol]{""}
)

// linear returns the memory. All of it is reserved at once, so that pointers survive Grow.
func linear() []byte {
	if memory == nil {
		memory = make([]byte, PageSize, nativeMaxPages*PageSize)
	}
	return memory
}

func grow(pages uint32) bool {
	if pages > nativeMaxPages-Pages() {
		return false
	}
	memory = memory[:(Pages()+pages)*PageSize]
	return true
}

func pointerTo(a Addr) unsafe.Pointer {
	if a == 0 {
		return nil
	}
	return unsafe.Pointer(&linear()[a])
}

func addressOf(p unsafe.Pointer) Addr {
	if p == nil {
		return 0
	}
	offset := uintptr(p) - uintptr(unsafe.Pointer(&linear()[0]))
	if offset > uintptr(len(memory)) {
		panic("mem: in a native run, only linear memory has addresses")
	}
	return Addr(offset)
}

// numbering numbers values in the order in which it meets them.
type numbering[T comparable] []T

func (n *numbering[T]) index(value T) uint32 {
	if !slices.Contains(*n, value) {
		*n = append(*n, value)
	}
	return uint32(slices.Index(*n, value))
}

type unwinding struct{}

func try(f func()) (returned bool) {
	defer func() {
		if cause := recover(); cause != nil && cause != (unwinding{}) {
			panic(cause)
		}
	}()
	f()
	return true
}
