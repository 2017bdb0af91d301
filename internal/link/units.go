package link

import (
	"slices"

	"github.com/plwasm/plwasm/internal/wasmgen/wasm"
)

// A unit of the kernel, such as waking, is called from code that every program has, but
// only once some function has opened it, as put_attr/3 does. docs/units.md has the rules.

// unitOf returns the unit that f is an entrance to, or "".
func unitOf(f *wasm.Func) string {
	for _, mention := range f.Mentions {
		if mention.Kind == wasm.MentionWithin {
			return mention.Unit
		}
	}
	return ""
}

// opened returns the units that f opens. An import, which is nil, opens none.
func opened(f *wasm.Func) (units []string) {
	if f == nil {
		return nil
	}
	for _, mention := range f.Mentions {
		if mention.Kind == wasm.MentionOpens {
			units = append(units, mention.Unit)
		}
	}
	return units
}

// No code opens these two units. The first serves only the toolchain, and the second only a stripped module.
const building, inflation = "building", "inflation"

// closeToolchainUnits is closeUnits for a module that is not stripped.
func closeToolchainUnits(module *wasm.Module) {
	for i, f := range module.Funcs {
		if unit := unitOf(&f); unit == building || unit == inflation {
			module.Funcs[i] = module.Idle(f)
		}
	}
}

// closeUnits empties the entrances, and forgets the variables, of the units that no live function opens.
func closeUnits(module *wasm.Module, memory []byte, traceable numbers) {
	funcs, mentions := slices.Clone(module.Funcs), module.Mentions
	open := map[string]bool{"": true, inflation: true}
	for known := 0; len(open) > known; {
		known = len(open)
		for i, f := range funcs {
			if module.Funcs[i] = f; !open[unitOf(&f)] {
				module.Funcs[i] = module.Idle(f)
			}
		}
		module.Mentions = slices.DeleteFunc(slices.Clone(mentions), func(m wasm.Mention) bool { return !open[m.Unit] })
		for index, user := range module.Users(isHeld(module, memory, traceable)) {
			if user != wasm.Dead {
				for _, unit := range opened(module.Func(uint32(index))) {
					open[unit] = true
				}
			}
		}
	}
}
