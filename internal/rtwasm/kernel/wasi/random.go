package wasi

//wasm:import wasi_snapshot_preview1 random_get
func randomGet(buffer *uint64, size uint32) Errno { panic("imported") }

var entropy uint64

// Random returns 64 random bits, or else the time if the host has none to give.
func Random() uint64 {
	if randomGet(&entropy, 8) != Success {
		return Now(Realtime)
	}
	return entropy
}
