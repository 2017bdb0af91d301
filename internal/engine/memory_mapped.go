//go:build (linux || darwin) && (amd64 || arm64)

package engine

import "syscall"

// smallMemory is how much a machine can use before it gets huge pages.
const smallMemory = 4 << 20

// Address space is reserved up to the limit, so that growing copies nothing and
// pages that the program never touches cost nothing.
func (m *linearMemory) reserve() error {
	space, err := syscall.Mmap(-1, 0, int(m.limit), syscall.PROT_NONE, syscall.MAP_PRIVATE|syscall.MAP_ANON)
	if err == nil && len(space) > smallMemory {
		preferHugePages(space[smallMemory:])
	}
	m.bytes = space[:0]
	return err
}

func (m *linearMemory) extend(size int) bool {
	// A huge page needs all its range open. The engine still stops at size.
	if syscall.Mprotect(m.bytes[len(m.bytes):min(size+size/4, cap(m.bytes))&^(PageSize-1)], syscall.PROT_READ|syscall.PROT_WRITE) != nil {
		return false
	}
	m.bytes = m.bytes[:size]
	return true
}

func (m *linearMemory) release() {
	_ = syscall.Munmap(m.bytes[:cap(m.bytes)]) // fails only if already released
	m.bytes = nil
}
