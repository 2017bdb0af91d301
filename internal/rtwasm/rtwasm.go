// Package rtwasm holds the runtime: the kernel translated to WebAssembly, with
// the Prolog libraries loaded into its memory.
package rtwasm

import _ "embed"

//go:generate go run ./generate

// Runtime is the module that loads programs, and that they are linked with.
// Callers must not change it.
//
//go:embed runtime.wasm
var Runtime []byte
