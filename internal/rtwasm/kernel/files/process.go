package files

import (
	"github.com/plwasm/plwasm/internal/rtwasm/kernel/stream"
	"github.com/plwasm/plwasm/internal/rtwasm/kernel/vm"
	"github.com/plwasm/plwasm/internal/rtwasm/kernel/wasi"
	"github.com/plwasm/plwasm/internal/rtwasm/layout"
)

const nanosecondsPerSecond = 1_000_000_000

func init() {
	vm.Define1("$argv", argv)
	vm.Define2("$getenv", getenv)
	vm.Define1("get_time", getTime)
	vm.Define2("$time_after", timeAfter)
	vm.Define1("$sleep_until", sleepUntil)
}

// argv is '$argv'(-Words): the command line as atoms, with the program's name first.
func argv(result Word) bool {
	var words vm.ListBuilder
	for rest := stream.Arguments(); len(rest) > 0; {
		var word []byte
		word, rest = stream.CutAtNUL(rest)
		words.Add(vm.Intern(stream.ValidText(word)))
	}
	return vm.Unify(result, words.End(vm.Nil()))
}

// getenv is '$getenv'(+Name, -Value): the host's value for an environment variable.
func getenv(name, result Word) bool {
	value, ok := stream.Getenv(stream.TextOf(name, "text"))
	return ok && vm.Unify(result, vm.Intern(value))
}

func seconds(nanoseconds uint64) Word {
	whole, part := nanoseconds/nanosecondsPerSecond, nanoseconds%nanosecondsPerSecond
	return vm.NewFloat(float64(whole) + float64(part)/nanosecondsPerSecond)
}

// getTime is get_time(-Stamp): the seconds since the start of 1970 UTC, as a float.
func getTime(stamp Word) bool { return vm.Unify(stamp, seconds(wasi.Now(wasi.Realtime))) }

// Moments are in microseconds, so that any monotonic clock fits a small integer.
const nanosecondsPerTick = 1000

// timeAfter is '$time_after'(+Seconds, -Moment): Moment is Seconds, a float, from now.
func timeAfter(delay, moment Word) bool {
	if !delay.IsFloat() {
		vm.Expected("float", delay)
	}
	ticks := int64(wasi.Now(wasi.Monotonic)/nanosecondsPerTick) + 1
	if wait := delay.Float() * (nanosecondsPerSecond / nanosecondsPerTick); wait > 0 {
		ticks += int64(min(wait, layout.MaxInt/nanosecondsPerTick))
	}
	return vm.Unify(moment, vm.Int(ticks))
}

// sleepUntil is '$sleep_until'(+Moment): waits. Unlike a delay, a moment can be waited for twice.
func sleepUntil(moment Word) bool {
	stream.SleepUntil(uint64(vm.MustNatural(moment)) * nanosecondsPerTick)
	return true
}
