package translate

import (
	"encoding/binary"

	"github.com/plwasm/plwasm/internal/wasmgen/ir"
	"github.com/plwasm/plwasm/internal/wasmgen/wasm"
)

// maxStaticSize keeps every static address positive as an i32.
const maxStaticSize = 1 << 30

// staticMemory is the initial contents of linear memory.
type staticMemory struct {
	bytes       []byte
	strings     map[string]int64
	symbols     []string
	symbolIndex map[string]int64

	nextSmall, smallEnd int64 // what is left of the room for small variables

	// These constants are known once the whole program has been lowered.
	end, symbolCount, symbolTable *ir.Expr
}

func newStaticMemory(start uint32) *staticMemory {
	pending := func() *ir.Expr { return &ir.Expr{Op: ir.Pending, Type: wasm.I32} }
	m := &staticMemory{
		bytes: make([]byte, start), strings: map[string]int64{}, symbolIndex: map[string]int64{},
		end: pending(), symbolCount: pending(), symbolTable: pending(),
	}
	m.symbol("")
	return m
}

// allocate returns the address of size zeroed bytes.
func (m *staticMemory) allocate(size, align int64) int64 {
	address := alignUp(int64(len(m.bytes)), align)
	if address+size > maxStaticSize {
		refuse("static memory would pass 1 GiB")
	}
	m.bytes = append(m.bytes, make([]byte, address+size-int64(len(m.bytes)))...)
	return address
}

// allocateVariable is allocate, but prefers a low address for a small variable.
func (m *staticMemory) allocateVariable(size, align int64) int64 {
	const maxSmall = 160
	if address := alignUp(m.nextSmall, align); size <= maxSmall && address+size <= m.smallEnd {
		m.nextSmall = address + size
		return address
	}
	return m.allocate(size, align)
}

func (m *staticMemory) write(address, size, value int64) {
	copy(m.bytes[address:], binary.LittleEndian.AppendUint64(nil, uint64(value))[:size])
}

// intern returns the address of a constant string.
func (m *staticMemory) intern(text string) int64 {
	address, known := m.strings[text]
	if !known && text != "" {
		address = m.allocate(int64(len(text)), 1)
		copy(m.bytes[address:], text)
		m.strings[text] = address
	}
	return address
}

func (m *staticMemory) symbol(text string) int64 {
	index, known := m.symbolIndex[text]
	if !known {
		index = int64(len(m.symbols))
		m.symbolIndex[text] = index
		m.symbols = append(m.symbols, text)
	}
	return index
}

// finish adds the table behind mem.SymbolText and settles the pending constants.
// The symbols' texts lie end to end, and the table holds the boundaries.
func (m *staticMemory) finish() {
	count := int64(len(m.symbols))
	table := m.allocate(4*(count+1), 4)
	for i, text := range m.symbols {
		m.write(table+4*int64(i), 4, int64(len(m.bytes)))
		m.bytes = append(m.bytes, text...)
	}
	m.write(table+4*count, 4, int64(len(m.bytes)))
	*m.symbolTable, *m.symbolCount, *m.end = *ir.I32(table), *ir.I32(count), *ir.I32(m.allocate(0, 16))
}
