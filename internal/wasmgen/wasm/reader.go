package wasm

import (
	"encoding/binary"
	"fmt"
	"math"
)

// reader reads the binary form. After the first error every read yields zero
// and nothing remains, so callers check only once.
type reader struct {
	input    []byte
	pos, end int
	err      error
}

func (r *reader) fail(format string, args ...any) {
	if r.err == nil {
		r.err = fmt.Errorf("invalid module at byte %d: %s", r.pos, fmt.Sprintf(format, args...))
	}
}

func (r *reader) remaining() uint32 {
	if r.err != nil {
		return 0
	}
	return uint32(r.end - r.pos)
}

func (r *reader) take(n uint32) []byte {
	if n > r.remaining() {
		r.fail("unexpected end")
		return nil
	}
	r.pos += int(n)
	return r.input[r.pos-int(n) : r.pos]
}

func (r *reader) byte() byte {
	if b := r.take(1); b != nil {
		return b[0]
	}
	return 0
}

func (r *reader) expect(want byte, what string) {
	if r.byte() != want {
		r.fail("unsupported %s", what)
	}
}

func (r *reader) flag() bool {
	b := r.byte()
	if b > 1 {
		r.fail("unsupported flag %d", b)
	}
	return b == 1
}

func (r *reader) u32() uint32 {
	v, n := binary.Uvarint(r.input[r.pos : r.pos+int(r.remaining())])
	switch {
	case n == 0:
		r.fail("unexpected end")
	case n < 0 || v > math.MaxUint32:
		r.fail("integer too large")
	default:
		r.pos += n
		return uint32(v)
	}
	return 0
}

func (r *reader) signed() int64 {
	var v int64
	for shift := 0; shift < 64; shift += 7 {
		b := r.byte()
		if b < 0x80 {
			return v | int64(int8(b<<1)>>1)<<shift
		}
		v |= int64(b&0x7F) << shift
	}
	r.fail("integer too large")
	return 0
}

func (r *reader) littleEndian(width uint32) int64 {
	var b [8]byte
	copy(b[:], r.take(width))
	return int64(binary.LittleEndian.Uint64(b[:]))
}

func (r *reader) name() string { return string(r.take(r.u32())) }

// sized reads a length, and has read consume exactly that many bytes.
func (r *reader) sized(read func()) {
	size := r.u32()
	if size > r.remaining() {
		r.fail("unexpected end")
		return
	}
	outer := r.end
	r.end = r.pos + int(size)
	read()
	if n := r.remaining(); n > 0 {
		r.fail("%d unexpected bytes", n)
	}
	r.end = outer
}

func readVector[T any](r *reader, read func() T) []T {
	var items []T
	for n := r.u32(); n > 0 && r.err == nil; n-- {
		items = append(items, read())
	}
	return items
}
