package terms

import (
	"math"
	"math/bits"

	"github.com/plwasm/plwasm/internal/rtwasm/kernel/vm"
	"github.com/plwasm/plwasm/internal/rtwasm/layout"
	"github.com/plwasm/plwasm/internal/wasmgen/mem"
)

// The keys of a long list mostly have one shape, and differ in a number or a
// name. Such a list is dealt into buckets by that part, and each bucket in turn
// by the same part or the next. What is short or irregular goes to mergeSort.
const (
	minDealt      = 14 // entries
	maxPasses     = 24 // over any one entry, so that a sort is never much slower than by merging alone
	maxBucketBits = 11
	maxFocusDepth = 12
)

// workingCells is about what sorting n entries takes: ranks, bucket numbers, and a few levels of bounds.
func workingCells(n int) uint64 { return uint64(n) + uint64(n)/4 + uint64(min(n, 4<<maxBucketBits)) }

// focus is a place in keys that are identical up to it.
type focus struct {
	path   uint64 // a digit in base 32 for each argument on the way, counted from 1, the first lowest
	offset int    // bytes, within an atom or a string
}

const stepBits = 5

func (f focus) depth() int { return int(uint(bits.Len64(f.path)+stepBits-1) / stepBits) }

//wasm:inline
func (f focus) in(key Word) Word {
	for path := f.path; path != 0; path >>= stepBits {
		key = key.ArgCell(int(path&(1<<stepBits-1)) - 1).Deref()
	}
	return key
}

// next returns the place in key that follows all of f, or the root if there is none.
func (f focus) next(key Word) focus {
	for depth := f.depth() - 1; depth >= 0; depth-- {
		unit := uint64(1) << (uint(depth) * stepBits)
		parent := focus{path: f.path & (unit - 1)}
		if int(f.path>>(uint(depth)*stepBits)) < parent.in(key).Arity() {
			return focus{path: f.path + unit}
		}
		f = parent
	}
	return focus{}
}

// rankOf maps the parts of one kind to numbers that never contradict their order.
//
//wasm:inline
func rankOf(part Word, offset int) uint64 {
	const signBit = 1 << 63
	switch {
	case part.IsInt():
		return uint64(part.Int()) ^ signBit
	case part.IsFloat():
		raw := math.Float64bits(part.Float())
		return raw ^ (uint64(int64(raw)>>63) | signBit)
	case part.IsCompound():
		return 0
	}
	text := vm.Text(part)
	var rank uint64
	for i := offset; i < min(len(text), offset+8); i++ {
		rank |= uint64(text[i]) << (uint(56-8*(i-offset)) & 63)
	}
	return rank
}

// kindOf is the same for the parts that rankOf can tell apart, and 0 for those that it cannot take.
//
//wasm:inline
func kindOf(part Word) layout.Key {
	switch {
	case part.IsInt() || part.IsAtom():
		return layout.Key(part.Tag())
	case part.IsCompound() && uint(part.Key().ShortArity()-1) < layout.WideArity-1,
		part.IsFloat() && !math.IsNaN(part.Float()), part.IsString():
		return part.Key()
	}
	return 0
}

// distribute sorts entries whose keys agree before at. It needs a spare cell for each.
func (d direction) distribute(entries []entry, spare []uint64, at focus, passes int) {
	for ; len(entries) >= minDealt && passes < maxPasses; passes++ {
		first := at.in(entries[0].key)
		low, high, alike := d.rank(entries, spare, at)
		switch {
		case low > high:
			passes = maxPasses
		case low < high:
			d.deal(entries, spare, at, passes+1, low, high)
			return
		case alike || first.IsFloat():
			if at = at.next(entries[0].key); at.path == 0 {
				return
			}
		case !first.IsCompound():
			at.offset += 8
		case at.depth() < maxFocusDepth:
			at.path |= 1 << (uint(at.depth()) * stepBits)
		default:
			passes = maxPasses
		}
	}
	d.mergeSort(entries, mem.Slice[entry](mem.SliceAddr(spare), len(spare)/2))
}

// rank fills ranks and returns their range, which is empty if the parts are not
// of one kind. It also reports whether they are all identical, if that is plain.
func (d direction) rank(entries []entry, ranks []uint64, at focus) (low, high uint64, alike bool) {
	first, flip := at.in(entries[0].key), uint64(int64(d)>>1)
	kind, differences := kindOf(first), Word(0)
	low = math.MaxUint64
	for i := range entries {
		vm.CheckPoint()
		part := at.in(entries[i].key)
		if kindOf(part) != kind || kind == 0 {
			return 1, 0, false
		}
		rank := rankOf(part, at.offset) ^ flip
		ranks[i], low, high = rank, min(low, rank), max(high, rank)
		if !part.IsString() || differences == 0 && !vm.SameBox(part, first) {
			differences |= part ^ first
		}
	}
	return low, high, differences == 0
}

// deal orders entries by the top bits in which their ranks differ, keeping the
// order of equals, and then sorts each bucket.
func (d direction) deal(entries []entry, spare []uint64, at focus, passes int, low, high uint64) {
	n, mark := len(entries), vm.H
	shift := uint(max(bits.Len64(high-low)-min(bits.Len32(uint32(n)), maxBucketBits), 0)) & 63
	count := int((high-low)>>shift) + 1
	bounds := mem.Slice[int](vm.Allocate(uint64(count/2+1)), count+1)
	clear(bounds)
	buckets := mem.Slice[uint16](vm.Allocate(uint64(n/4+1)), n)
	for i, rank := range spare {
		vm.CheckPoint()
		buckets[i] = uint16((rank - low) >> shift)
		bounds[buckets[i]]++
	}
	for i := range count {
		bounds[i+1] += bounds[i]
	}
	// The keys go in from the end of each bucket. The items then go in from its start, and pass through spare too.
	for i := n - 1; i >= 0; i-- {
		vm.CheckPoint()
		bound := &bounds[buckets[i]]
		*bound--
		spare[*bound] = uint64(entries[i].key)
	}
	for i, bucket := range buckets {
		vm.CheckPoint()
		bound := &bounds[bucket]
		to := *bound
		entries[to].key, spare[to], *bound = Word(spare[to]), uint64(entries[i].item), to+1
	}
	for i, item := range spare {
		vm.CheckPoint()
		entries[i].item = Word(item)
	}
	vm.H = mem.SliceAddr(buckets)
	if shift == 0 && at.in(entries[0].key).IsInt() {
		if at = at.next(entries[0].key); at.path == 0 {
			count = 0
		}
	}
	start := 0
	for _, end := range bounds[:count] {
		if end-start > 1 {
			d.distribute(entries[start:end], spare[start:end], at, passes)
		}
		start = end
	}
	vm.H = mark
}
