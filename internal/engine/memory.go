package engine

import "fmt"

// The unit of linear memory and its greatest size, in bytes.
const (
	PageSize  = 1 << 16
	MaxMemory = 1<<32 - PageSize
)

// CheckLimit refuses a memory limit that the module passes before it has run.
func CheckLimit(initial, limit uint64) error {
	if initial > limit {
		return fmt.Errorf("the memory limit is %d KiB, but the program alone takes %d KiB", limit>>10, initial>>10)
	}
	return nil
}

// linearMemory backs the memory of a wazero instance, up to a limit.
type linearMemory struct {
	bytes []byte
	limit uint64
}

func newLinearMemory(size, limit uint64) (*linearMemory, error) {
	if err := CheckLimit(size, limit); err != nil {
		return nil, err
	}
	m := &linearMemory{limit: limit}
	if err := m.reserve(); err != nil {
		return nil, fmt.Errorf("reserving %d MiB of address space: %w", limit>>20, err)
	}
	if m.Reallocate(size) == nil {
		m.release()
		return nil, fmt.Errorf("the system refused %d KiB of memory", size>>10)
	}
	return m, nil
}

// Reallocate implements wazero's LinearMemory.
func (m *linearMemory) Reallocate(size uint64) []byte {
	if size > m.limit || size > uint64(len(m.bytes)) && !m.extend(int(size)) {
		return nil
	}
	return m.bytes
}

// Free implements wazero's LinearMemory. It leaves the work to the instance's
// Close, because wazero may call it while the host still holds the bytes.
func (m *linearMemory) Free() {}
