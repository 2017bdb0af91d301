package terms

import (
	"github.com/plwasm/plwasm/internal/rtwasm/kernel/vm"
	"github.com/plwasm/plwasm/internal/wasmgen/mem"
)

func init() {
	vm.Define2("term_hash", termHash)
	vm.Define2("variant_hash", variantHash)
}

const (
	hashBits = 24

	// hashedSubterms bounds the part of a term that counts, which makes the hash
	// of a cyclic term finite, and the same however the term is laid out.
	hashedSubterms = 1 << 20
)

// termHash is term_hash(@Term, -Hash): Hash is an integer below 2^24 that is
// the same for identical terms in every run. It stays unbound unless Term is ground.
func termHash(t, hash Word) bool { return !vm.Ground(t) || variantHash(t, hash) }

// variantHash is variant_hash(@Term, -Hash): like term_hash/2 for any term.
// Variants have the same hash.
func variantHash(t, hash Word) bool {
	var sum uint64
	walk := vm.Subterms()
	for n := 0; t != 0 && n < hashedSubterms; n++ {
		sum = (sum ^ sum>>29 ^ rootHash(numbered(t))) * 0x9E3779B97F4A7C15
		if t.IsCompound() {
			walk.Enter(t)
		}
		t = walk.Next()
	}
	walk.Stop()
	vm.UnmarkVars(0)
	return vm.Unify(hash, vm.Int(int64(sum>>(64-hashBits))))
}

// rootHash depends on neither addresses nor the order in which atoms were made.
func rootHash(t Word) uint64 {
	switch {
	case t.IsCallable():
		return uint64(vm.AtomRecord(t).Hash)<<32 | uint64(t.Arity())<<3 | uint64(t.Tag())
	case t.IsBox():
		return uint64(vm.HashText(mem.String(t.Payload())))<<32 | uint64(t.Key())
	}
	return uint64(t)
}
