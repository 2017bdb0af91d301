package collector

import "github.com/plwasm/plwasm/internal/rtwasm/kernel/wasi"

// Times are in nanoseconds of the monotonic clock: WASI has no processor time.
type figures struct {
	Started, collectionStarted, CollectionTime      uint64
	Collections, Collected, Shifts, AtomCollections uint64
}

var Statistics figures

// ResetStatistics zeroes the figures.
func ResetStatistics() { Statistics = figures{} }

// StartClock notes when the machine started.
func StartClock() { Statistics.Started = wasi.Now(wasi.Monotonic) }

func beginTiming() {
	Statistics.Collections++
	if !Stress {
		Statistics.collectionStarted = wasi.Now(wasi.Monotonic)
	}
}

func endTiming() {
	if !Stress {
		Statistics.CollectionTime += wasi.Now(wasi.Monotonic) - Statistics.collectionStarted
	}
}
