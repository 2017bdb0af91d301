package wasi

// Hosted is false when the module runs as a command on a WASI host that is not plwasm's.
var Hosted bool

// IsTerminal is the C library's rule: a terminal is a device that cannot seek.
func (s *FDStat) IsTerminal() bool { return s.Type == CharacterDevice && s.Rights&RightSeek == 0 }

// IsCredible reports whether the host looked before it said that s is a terminal.
// wasmer, deno and bun say so of any standard stream, with the rights of one
// direction. A host that looks finds a terminal open in both, or is wasmtime.
func (s *FDStat) IsCredible() bool {
	const both = RightRead | RightWrite
	return Hosted || s.Rights&both == both || s.isFromWasmtime()
}

// isFromWasmtime knows that host by its standard streams: each has one right, and hands it on.
func (s *FDStat) isFromWasmtime() bool {
	return (s.Rights == RightRead || s.Rights == RightWrite) && s.Inherited == s.Rights
}

// Exit ends the process. On wasmtime a status above 125 is an error, so it gets the nearest.
func Exit(status uint32) {
	const highest = 125
	var stat FDStat
	if status > highest && StatFD(Stderr, &stat) == Success && stat.isFromWasmtime() {
		status = highest
	}
	procExit(status)
}
