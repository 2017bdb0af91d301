// Package optimise improves SAM code, with one pass in each file.
package optimise

import "github.com/plwasm/plwasm/internal/compiler/sam"

// Function runs every pass on f. Without improve, it runs only those that the emitter needs.
func Function(f *sam.Function, improve bool) {
	if improve {
		copyTails(f)
		propagateFacts(f)
	}
	tidyJumps(f)
	countTicks(f)
	tidyJumps(f)
	if improve {
		removeDeadCode(f)
		parkRegisters(f)
	}
}
