// Package wasmtime runs modules on the wasmtime engine, whose code is faster
// than wazero's. It needs cgo, and is empty without the build tag wasmtime.
package wasmtime
