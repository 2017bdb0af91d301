package wasm

import "bytes"

const (
	// minGap is the shortest run of zeros worth the header of another segment.
	minGap = 32
	// maxSegments keeps instantiation quick, and far below the engines' limit of 100,000.
	maxSegments = 4096
)

// SetMemory makes a copy of snapshot the module's initial memory, and sizes
// memory to the fewest pages that hold it.
func (m *Module) SetMemory(snapshot []byte) {
	m.Memory.Min = uint32((len(snapshot) + PageSize - 1) / PageSize)
	m.Data = nonZeroRuns(snapshot)
	for gap := 2 * minGap; len(m.Data) > maxSegments; gap *= 2 {
		m.Data = bridgeGaps(m.Data, gap, snapshot)
	}
	for i := range m.Data {
		m.Data[i].Bytes = bytes.Clone(m.Data[i].Bytes)
	}
}

// InitialMemory returns the contents of memory in a new instance.
func (m *Module) InitialMemory() []byte {
	memory := make([]byte, int(m.Memory.Min)*PageSize)
	for _, s := range m.Data {
		copy(memory[s.Offset:], s.Bytes)
	}
	return memory
}

func nonZeroRuns(memory []byte) []Segment {
	var runs []Segment
	for next := 0; next < len(memory); next++ {
		if memory[next] == 0 {
			continue
		}
		start, end := next, next+1
		for ; next < len(memory) && next < end+minGap; next++ {
			if memory[next] != 0 {
				end = next + 1
			}
		}
		runs = append(runs, Segment{uint32(start), memory[start:end]})
		next--
	}
	return runs
}

// bridgeGaps joins the segments that lie less than gap bytes apart.
func bridgeGaps(segments []Segment, gap int, memory []byte) []Segment {
	joined := segments[:1]
	for _, s := range segments[1:] {
		if last := &joined[len(joined)-1]; int(s.Offset)-last.end() < gap {
			last.Bytes = memory[last.Offset:s.end()]
		} else {
			joined = append(joined, s)
		}
	}
	return joined
}

func (s Segment) end() int { return int(s.Offset) + len(s.Bytes) }
