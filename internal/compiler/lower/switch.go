package lower

import (
	"math/bits"

	"github.com/plwasm/plwasm/internal/compiler/sam"
	"github.com/plwasm/plwasm/internal/rtwasm/layout"
)

// maxLinearKeys is the most keys that are compared one by one. More are hashed.
const maxLinearKeys = 5

// search branches on the key of a value.
func (g *generator) search(value sam.Value, keys []layout.Key, labels map[layout.Key]sam.Label, otherwise sam.Label) {
	if len(keys) <= maxLinearKeys {
		g.compareKeys(value, keys, labels, otherwise)
		return
	}
	h := findHash(keys)
	buckets, places := h.buckets(keys), make([]sam.Label, 1<<h.bits)
	product := g.Compute(g.Convert(sam.Narrow, value), sam.Multiply, sam.Small(h.multiplier).Named("hash"))
	index := g.Compute(product, sam.ShiftRight, sam.Small(32-h.bits))
	for i, bucket := range buckets {
		if bucket != nil {
			places[i] = g.NewLabel()
			g.Branch(index, sam.Equal, sam.Small(i), places[i])
		}
	}
	g.Jump(otherwise)
	for i, bucket := range buckets {
		if bucket != nil {
			g.Place(places[i])
			g.compareKeys(value, bucket, labels, otherwise)
		}
	}
}

func (g *generator) compareKeys(value sam.Value, keys []layout.Key, labels map[layout.Key]sam.Label, otherwise sam.Label) {
	// A recursion meets its compound term more often than the atom that ends it.
	for _, compound := range []bool{true, false} {
		for _, key := range keys {
			if layout.Word(key).IsCompound() == compound {
				g.Branch(value, sam.KeyIs, g.key(key), labels[key])
			}
		}
	}
	g.Jump(otherwise)
}

// hash takes the top bits of a key's product with an odd number.
type hash struct {
	multiplier uint32
	bits       int
}

func (h hash) buckets(keys []layout.Key) [][]layout.Key {
	buckets := make([][]layout.Key, 1<<h.bits)
	for _, key := range keys {
		i := uint32(key) * h.multiplier >> (32 - h.bits)
		buckets[i] = append(buckets[i], key)
	}
	return buckets
}

// findHash returns the hash with the fewest collisions among a fixed sequence of candidates.
func findHash(keys []layout.Key) hash {
	const candidates = 32
	var best hash
	h, mostUsed := hash{0x9E3779B1, bits.Len(uint(len(keys))) + 1}, 0
	for n := 0; n < candidates && mostUsed < len(keys); n++ {
		used := 0
		for _, bucket := range h.buckets(keys) {
			used += min(len(bucket), 1)
		}
		if used > mostUsed {
			best, mostUsed = h, used
		}
		h.multiplier *= 0x2C9277B5
	}
	return best
}
