package link

import (
	"bytes"
	"encoding/binary"

	"github.com/plwasm/plwasm/internal/rtwasm/kernel/packing"
)

// Text gains nothing from packing, so a long stretch of it stays in a data segment.
const (
	minRawBytes = 256
	maxRawGap   = 16 // bytes in which no word looks like text
)

// pack takes the words out of memory from the address start on, and returns them
// in the form of package packing, a part for each stream. Unless all is wanted, it skips long texts, and leaves them in memory.
func pack(memory []byte, start int, all bool) (parts [][]byte) {
	p := packer{memory: memory}
	for p.at = start; p.at < len(memory); {
		if raw := textualBytes(memory[p.at:]); raw >= minRawBytes && !all {
			p.at += raw
		} else if raw >= minRawBytes {
			p.takeRaw(raw)
		} else if word := binary.LittleEndian.Uint32(memory[p.at:]); word == 0 {
			p.at += 4
		} else {
			p.take(word)
		}
	}
	var lengths []byte
	for _, stream := range p.streams {
		lengths = binary.AppendUvarint(lengths, uint64(len(stream)))
	}
	return append([][]byte{lengths}, p.streams[:]...)
}

// textualBytes measures the stretch at the start of memory that is mostly neither
// addresses nor small numbers, which have a zero for their top byte.
func textualBytes(memory []byte) (end int) {
	for at := 0; at < len(memory) && at < end+maxRawGap && memory[3] != 0; at += 4 {
		if memory[at+3] != 0 {
			end = at + 4
		}
	}
	return end
}

type packer struct {
	packing.History
	memory  []byte
	at      int
	written int // the address that unpacking has reached
	streams [packing.StreamCount][]byte
}

func (p *packer) take(word uint32) {
	skip := p.skipZeros()
	op, size := packing.Text, p.textLength()
	if size > 0 {
		p.streams[packing.Texts] = append(append(p.streams[packing.Texts], p.memory[p.at:][:size]...), 0)
		size = (size + 3) &^ 3
	} else {
		like := p.Like(uint32(p.at))
		op, size = p.describe(word, *like), 4
		p.Last, *like = word, word
	}
	p.operation(op, skip)
	clear(p.memory[p.at:][:size])
	p.at += size
	p.written = p.at
}

func (p *packer) takeRaw(size int) {
	p.operation(packing.Raw, p.skipZeros())
	p.number(packing.Distances, uint32(size/4))
	p.streams[packing.Texts] = append(p.streams[packing.Texts], p.memory[p.at:][:size]...)
	clear(p.memory[p.at:][:size])
	p.at += size
	p.written = p.at
}

// skipZeros returns the number of zero words that is left for the next operation to skip.
func (p *packer) skipZeros() int {
	const most = 1<<packing.SkipBits - 1
	zeros := (p.at - p.written) / 4
	switch gap := int(packing.Gap) + zeros>>packing.SkipBits - 1; {
	case zeros <= most:
		return zeros
	case gap<<packing.SkipBits < 256:
		p.operation(packing.Op(gap), zeros&most)
	default:
		p.operation(packing.LongGap, 0)
		p.number(packing.Distances, uint32(zeros))
	}
	return 0
}

// textLength returns how many bytes to take as a text, or 0. They leave only zeros in their last word.
func (p *packer) textLength() int {
	rest := p.memory[p.at:]
	length := bytes.IndexFunc(rest, func(c rune) bool { return c < ' ' || c > '~' })
	if length < 4 {
		return 0
	} else if bytes.ContainsFunc(rest[length:(length+3)&^3], func(c rune) bool { return c != 0 }) {
		return length &^ 3
	}
	return length
}

// describe chooses the operation for a word, and writes its operands.
func (p *packer) describe(word, like uint32) packing.Op {
	const maxNear, maxChange = 1 << 12, 1 << 13
	cells, isAddress := int32(word/8)-int32(p.at/8), word%8 == 0
	switch closeOp := cells + int32(packing.Here); {
	case word == 1<<32-1:
		return packing.Small
	case word < uint32(packing.Close):
		return packing.Op(word)
	case isAddress && closeOp >= int32(packing.Close) && closeOp < int32(packing.Like):
		return packing.Op(closeOp)
	case word == like:
		return packing.Like
	case isAddress && cells > -maxNear && cells < maxNear:
		p.distance(packing.Distances, uint32(cells))
		return packing.Near
	case word == p.Last:
		return packing.Same
	case word < 256:
		p.byte(packing.Bytes, byte(word))
		return packing.Byte
	case p.Recent[packing.Slot(word)] == word:
		p.byte(packing.Bytes, packing.Slot(word))
		return packing.Recent
	case word-like+maxChange < 2*maxChange:
		p.distance(packing.Changes, word-like)
		return packing.Changed
	}
	p.Recent[packing.Slot(word)] = word
	switch {
	case word >= 1<<24 || word%2 != 0:
		p.number(packing.Numbers, word)
		return packing.Number
	case isAddress:
		p.distance(packing.Steps, word/8-p.Far)
		p.Far = word / 8
		return packing.Far
	}
	p.byte(packing.Numbers, byte(word))
	p.distance(packing.Steps, word>>8-p.Name)
	p.Name = word >> 8
	return packing.Name
}

func (p *packer) operation(op packing.Op, skip int) {
	p.byte(packing.Operations, byte(op)<<packing.SkipBits|byte(skip))
}

func (p *packer) byte(stream int, b byte) { p.streams[stream] = append(p.streams[stream], b) }

func (p *packer) number(stream int, n uint32) {
	p.streams[stream] = binary.AppendUvarint(p.streams[stream], uint64(n))
}

func (p *packer) distance(stream int, d uint32) { p.number(stream, d<<1^uint32(int32(d)>>31)) }
