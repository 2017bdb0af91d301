package stream

import (
	"github.com/plwasm/plwasm/internal/rtwasm/kernel/arena"
	"github.com/plwasm/plwasm/internal/rtwasm/kernel/vm"
	"github.com/plwasm/plwasm/internal/rtwasm/kernel/wasi"
	"github.com/plwasm/plwasm/internal/wasmgen/mem"
)

// The host gives its strings all at once: a pointer to each, and then their text.
const pointerSize = 4

var hostCount, hostSize int

func onHeap(size int) []byte { return mem.Slice[byte](vm.Allocate(uint64(size)/8+1), size) }

// takeSizes returns the bytes of the pointers and of the whole, and forgets them.
func takeSizes() (pointers, whole int) {
	pointers, whole = pointerSize*hostCount, pointerSize*hostCount+hostSize
	hostCount, hostSize = 0, 0
	return pointers, whole
}

// Arguments returns the command line, with a NUL after each word. It lasts as long as the built-in.
func Arguments() []byte {
	if wasi.ArgsSizes(&hostCount, &hostSize) != wasi.Success {
		return nil
	}
	pointers, whole := takeSizes()
	block := onHeap(whole)
	if wasi.Args(mem.SliceAddr(block), mem.SliceAddr(block[pointers:])) != wasi.Success {
		return nil
	}
	return block[pointers:]
}

// Getenv returns the value of an environment variable. It lasts until the next call.
// The other variables leave no trace in a snapshot, not even by their size.
func Getenv(name string) (string, bool) {
	for wasi.EnvironSizes(&hostCount, &hostSize) == wasi.Success {
		pointers, whole := takeSizes()
		block := arena.Borrow(whole)
		if block == nil {
			block = onHeap(whole)
		}
		var value []byte
		if wasi.Environ(mem.SliceAddr(block), mem.SliceAddr(block[pointers:])) == wasi.Success {
			value = valueIn(block[pointers:], name)
		}
		hostText.Truncate(0)
		fits := len(value) <= hostText.Cap()
		if fits {
			appendText(&hostText, mem.String(value))
		}
		if clear(block); fits {
			return ValidText(hostText.Items()), value != nil
		}
		hostText.Reserve(len(value)) // this may take what was borrowed, so ask again
	}
	return "", false
}

// valueIn returns nil if the variable is not set.
func valueIn(environment []byte, name string) []byte {
	for n := len(name); len(environment) > 0; {
		var entry []byte
		entry, environment = CutAtNUL(environment)
		if len(entry) > n && entry[n] == '=' && mem.String(entry[:n]) == name {
			return entry[n+1:]
		}
	}
	return nil
}
