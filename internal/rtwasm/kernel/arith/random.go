package arith

import (
	"github.com/plwasm/plwasm/internal/rtwasm/kernel/vm"
	"github.com/plwasm/plwasm/internal/rtwasm/kernel/wasi"
	"github.com/plwasm/plwasm/internal/rtwasm/layout"
)

// The generator is SplitMix64, whose whole state is one counter.
var (
	randomState uint64
	seeded      bool
)

func init() {
	unary("random", randomBelow)
	nullary("random_float", randomFloat)
	vm.AtomRecord(vm.Atom("random")).Flags |= layout.AtomEffect
	vm.AtomRecord(vm.Atom("random_float")).Flags |= layout.AtomEffect
	vm.Define1("set_random", setRandom)
	vm.Define1("random_property", randomProperty)
}

func currentState() uint64 {
	if !seeded {
		randomState, seeded = wasi.Random(), true
	}
	return randomState
}

func randomBits() uint64 {
	randomState = currentState() + 0x9E3779B97F4A7C15
	z := (randomState ^ randomState>>30) * 0xBF58476D1CE4E5B9
	z = (z ^ z>>27) * 0x94D049BB133111EB
	return z ^ z>>31
}

// randomBelow is random(N): a random integer from 0 to N-1.
func randomBelow(w Word) Word {
	limit := magnitude(mustPositive(w))
	z := newNat(len(limit))
	for {
		charge(len(z))
		for i := range z {
			z[i] = uint32(randomBits())
		}
		z[len(z)-1] >>= uint64(-limit.bitLen()) % limbBits
		if z.trimmed().compare(limit) < 0 {
			return newInteger(false, z.trimmed())
		}
	}
}

// randomFloat is random_float: a random float between 0 and 1, and neither of them.
func randomFloat() Word {
	return vm.NewFloat(float64(int64(randomBits()>>(64-mantissaBits)|1)) / (1 << mantissaBits))
}

// setRandom is set_random(+Option): seed(Number) starts a repeatable sequence,
// seed(random) a fresh one, and state(State) returns to a state of random_property/1.
func setRandom(option Word) bool {
	if !vm.Is(option, "seed", 1) && !vm.Is(option, "state", 1) {
		vm.Expected("random_option", option)
	}
	seed := option.Arg(0)
	if seed == vm.Atom("random") {
		seeded = false
		return true
	}
	if !seed.IsNumber() {
		vm.Expected("seed", seed)
	}
	above, _ := fraction(seed)
	state := above.low64()
	for _, limb := range above[min(2, len(above)):] {
		state = state*0x100000001B3 + uint64(limb)
	}
	randomState, seeded = uint64(signed(IsNegative(seed), int64(state))), true
	return true
}

// randomProperty is random_property(?Property): state(State) is the state of
// the random generator.
func randomProperty(property Word) bool {
	return vm.Unify(property, vm.Term1("state", newInteger(false, natOf(currentState()))))
}
