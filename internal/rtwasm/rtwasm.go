// Package rtwasm holds the runtime, which is the kernel translated to WebAssembly
// with the system's Prolog loaded into its memory, and the sources of the libraries.
package rtwasm

import (
	"embed"
	"io/fs"
)

//go:generate go run ./generate

// Runtime is the module that loads programs, and that they are linked with.
// Callers must not change it.
//
//go:embed runtime.wasm
var Runtime []byte

//go:embed lib/library
var sources embed.FS

// Libraries returns the source of every library, such as dcg/basics.pl.
func Libraries() fs.FS {
	libraries, _ := fs.Sub(sources, "lib/library") // the name is valid
	return libraries
}
