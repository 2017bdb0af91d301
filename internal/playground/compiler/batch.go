package main

import (
	"encoding/binary"
	"errors"
	"fmt"
	"os"
	"strconv"

	"github.com/plwasm/plwasm/internal/compiler"
	"github.com/plwasm/plwasm/internal/compiler/image"
	"github.com/plwasm/plwasm/internal/wasmgen/mem"
)

// compileBatch works on a copy of a machine's memory: /lower is what lies below
// the stacks, and /upper what lies above. Its arguments are addresses: where
// /upper starts, and the start and the end of a block for data.
//
// It writes /extension.wasm.
// /expected, /written and /entries are the patch, and /block-rest is the first
// address of the block that it did not use.
func compileBatch() error {
	args, argsErr := parseAddresses(os.Args[1:])
	runtime, runtimeErr := os.ReadFile("/runtime.wasm")
	lower, lowerErr := os.ReadFile("/lower")
	upper, upperErr := os.ReadFile("/upper")
	if err := errors.Join(argsErr, runtimeErr, lowerErr, upperErr); err != nil {
		return err
	} else if len(args) != 3 {
		return errors.New("a batch needs three addresses")
	}
	upperStart, block, blockEnd := args[0], args[1], args[2]

	memory := make([]byte, int(upperStart)+len(upper))
	copy(memory, lower)
	copy(memory[upperStart:], upper)
	batch, err := compiler.Lower(memory)
	if err != nil {
		return err
	}
	batch.Patch.WriteChanges(0, lower, memory)
	batch.Patch.WriteChanges(upperStart, upper, memory[upperStart:])

	blockRest := block + mem.Addr(batch.DataSize())
	if blockRest > blockEnd {
		return errors.New("the block for data is full")
	}
	extension, err := batch.Link(runtime, block)
	if err != nil {
		return err
	}
	return errors.Join(
		os.WriteFile("/extension.wasm", extension, mode),
		os.WriteFile("/expected", triples(batch.Patch.Expected), mode),
		os.WriteFile("/written", triples(batch.Patch.Written), mode),
		os.WriteFile("/entries", triples(batch.Patch.Entries), mode),
		os.WriteFile("/block-rest", fmt.Append(nil, uint32(blockRest)), mode),
	)
}

func parseAddresses(texts []string) ([]mem.Addr, error) {
	addresses := make([]mem.Addr, len(texts))
	for i, text := range texts {
		n, err := strconv.ParseUint(text, 10, 32)
		if err != nil {
			return nil, err
		}
		addresses[i] = mem.Addr(n)
	}
	return addresses, nil
}

func triples(all []image.Bits) []byte {
	var encoded []byte
	for _, bits := range all {
		for _, word := range [...]uint32{uint32(bits.Addr), bits.Mask, bits.Value} {
			encoded = binary.LittleEndian.AppendUint32(encoded, word)
		}
	}
	return encoded
}
