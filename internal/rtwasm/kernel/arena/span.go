package arena

import (
	"math/bits"

	"github.com/plwasm/plwasm/internal/wasmgen/mem"
)

// Span is a range of memory that the stacks could move into.
type Span struct{ Start, End mem.Addr }

// Size returns the number of bytes in s.
func (s Span) Size() uint32 { return uint32(s.End - s.Start) }

// AroundStacks returns the stacks' block with the free memory on both sides.
func AroundStacks() Span {
	span := Span{Stacks - mem.Addr(gapBelow(Stacks)), after(Stacks)}
	if span.End == top {
		span.End = max(Limit(), top)
	} else if *tag(span.End)&inUse == 0 {
		span.End = after(span.End)
	}
	return span
}

// LargestSpan returns the largest range that is free.
func LargestSpan() Span {
	best := Span{top, max(Limit(), top)}
	if occupied == 0 {
		return best
	}
	for free := bins[bits.Len64(occupied)-1]; free != nil; free = free.next {
		if block := mem.AddrOf(free); sizeOf(block) > best.Size() {
			best = Span{block, after(block)}
		}
	}
	return best
}

// Claim takes a span as one block, of which only the part below end need exist.
// It leaves the contents of the stacks intact, and reports whether the host had
// the memory. Settle must follow.
func Claim(span Span, end mem.Addr) bool {
	if !reach(uint64(end)) {
		return false
	}
	if span.Start > Stacks || Stacks >= span.End {
		if span.Start == top {
			Append(uint32(end - top))
		} else {
			take(span.Start)
		}
		return true
	}
	size := sizeOf(Stacks)
	if span.Start != Stacks {
		size += sizeOf(span.Start)
		take(span.Start)
		*tag(span.Start) = size | inUse | prevInUse
	}
	Stacks = span.Start
	return Extend(Stacks, uint64(max(end-Stacks, mem.Addr(size))-tagSize))
}

// Settle makes the range from start to end of the claimed span the stacks'
// block, and frees the rest along with any block that they have left. Start is
// span.Start or at least 16 bytes above, and the last 8 bytes are not usable.
func Settle(span Span, start, end mem.Addr) {
	if Stacks != span.Start {
		Free(Stacks)
	}
	Stacks = start
	if below := uint32(start - span.Start); below != 0 {
		*tag(start) = (sizeOf(span.Start) - below) | inUse | prevInUse
		*tag(span.Start) = below | *tag(span.Start)&7
		Free(span.Start)
	}
	trimEnd(start, uint32(end-start))
}
