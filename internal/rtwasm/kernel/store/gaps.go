package store

import (
	"github.com/plwasm/plwasm/internal/rtwasm/layout"
)

// Erased clauses stay in their chains while an older call may reach them. So that
// each newer call need not walk a long run of them, such as the front of a queue,
// a cache remembers where runs end. Only a sweep takes links out of a run.

type gap struct {
	first, last layout.Ptr[layout.Link]
	died        uint64 // the generation from which no clause in it is seen
}

const (
	gapBits     = 8
	shortestGap = 24
)

var (
	gaps    [1 << gapBits]gap
	hasGaps bool
)

func gapFor(link layout.Ptr[layout.Link]) *gap {
	return &gaps[uint32(link)*0x9E3779B1>>(32-gapBits)]
}

// lastErased returns the end of the run, from first, of clauses erased by a generation.
//
//wasm:unit erasure
func lastErased(first layout.Ptr[layout.Link], generation uint64) layout.Ptr[layout.Link] {
	run, length := gap{first: first}, 0
	for link := first; link != 0 && link.At().Clause.At().Died <= generation; link = run.last.At().Next {
		if known := gapFor(link); known.first == link && known.died <= generation {
			run.last, run.died, length = known.last, max(run.died, known.died), shortestGap
		} else {
			run.last, run.died, length = link, max(run.died, link.At().Clause.At().Died), length+1
		}
	}
	if length >= shortestGap {
		*gapFor(first), hasGaps = run, true
	}
	return run.last
}

func forgetGaps() {
	if hasGaps {
		clear(gaps[:])
		hasGaps = false
	}
}
