//go:build !((linux || darwin) && (amd64 || arm64))

package engine

import "slices"

func (m *linearMemory) reserve() error { return nil }

func (m *linearMemory) extend(size int) bool {
	m.bytes = slices.Grow(m.bytes, size-len(m.bytes))[:size]
	return true
}

func (m *linearMemory) release() { m.bytes = nil }
