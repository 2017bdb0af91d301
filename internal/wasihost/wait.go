package wasihost

import (
	"crypto/rand"
	"math"
	"time"
)

// Stop is a host's wish that the running query end. It is delivered once, so
// that cleanup handlers can run, and again for good when Grace has passed.
type Stop struct {
	Done  <-chan struct{}
	Grace time.Duration

	graceEnd time.Time // zero until the wish is delivered
}

// Due reports whether the module should be told to stop now.
func (s *Stop) Due() bool {
	select {
	case <-s.Done:
		return s.graceEnd.IsZero() || s.Overdue()
	default:
		return false
	}
}

// Delivered notes that the module has been told.
func (s *Stop) Delivered() {
	if s.graceEnd.IsZero() {
		s.graceEnd = time.Now().Add(s.Grace)
	}
}

func (s *Stop) wasDelivered() bool { return !s.graceEnd.IsZero() }

// Overdue reports whether the module was told and has used up its grace.
func (s *Stop) Overdue() bool { return s.wasDelivered() && !time.Now().Before(s.graceEnd) }

func (s *System) yield(memory, arguments) errno {
	if !s.Stop.Due() {
		return success
	}
	s.Stop.Delivered()
	return errInterrupted
}

const forever = time.Duration(math.MaxInt64)

// await returns when ready, which may be nil, is closed, or the time has passed,
// or a stop is due, or nudge, which is nil or the system's own, says that EndWaits was called.
func (s *System) await(ready <-chan struct{}, limit time.Duration, nudge <-chan struct{}) errno {
	done, graceOver := s.Stop.Done, (<-chan time.Time)(nil)
	if s.Stop.wasDelivered() {
		done, graceOver = nil, time.After(time.Until(s.Stop.graceEnd))
	}
	if s.realTime || ready != nil {
		select {
		case <-done:
			return errInterrupted
		case <-graceOver:
			return errInterrupted
		case <-nudge:
			s.EndWaits()
			return errTryAgain
		case <-ready:
			return success
		case <-time.After(limit):
		}
	}
	s.elapsed += min(limit, forever/2-s.elapsed)
	return success
}

// EndWaits makes waits answer EAGAIN until AllowWaits, so that the module pauses.
// Any goroutine may call it.
func (s *System) EndWaits() {
	select {
	case s.nudge <- struct{}{}:
	default:
	}
}

// AllowWaits undoes EndWaits.
func (s *System) AllowWaits() {
	select {
	case <-s.nudge:
	default:
	}
}

type closing uint8

const (
	closingCalmly closing = iota + 1
	closingInHaste
)

// PrepareToClose says that the module's last flush comes next. Whatever Stop then
// is, that waits for a slow reader, unless the last query was stopped.
func (s *System) PrepareToClose() {
	if s.closing = closingCalmly; s.Stop.wasDelivered() {
		s.closing = closingInHaste
	}
}

// LostOutput reports whether a write to a file has failed since PrepareToClose.
func (s *System) LostOutput() bool { return s.lostOutput }

// poll serves one clock and one descriptor, which is all that the kernel asks for.
// A descriptor is always ready for a write.
func (s *System) poll(m memory, a arguments) errno {
	const subscriptionSize, eventSize = 48, 32
	const clockKind, readKind, writeKind = 0, 1, 2
	if a.u32(2) == 0 {
		return errInvalid
	}
	var clock, file []byte
	var pending <-chan struct{}
	limit := forever
	for all := m.at(a.u32(0), uint64(a.u32(2))*subscriptionSize); len(all) > 0; all = all[subscriptionSize:] {
		switch kind, d := all[8], s.file(le.Uint32(all[16:])); {
		case kind > writeKind:
			return errInvalid
		case kind == clockKind && clock == nil:
			clock, limit = all, s.timeLeft(all)
		case kind == clockKind || file != nil:
			return errNotSupported
		case d == nil:
			return errBadDescriptor
		case kind == readKind:
			file, pending = all, d.request()
		default:
			file = all
		}
	}
	fired := file
	if file == nil || pending != nil {
		if problem := s.await(pending, limit, s.nudge); problem != success {
			return problem
		}
		if !isClosed(pending) {
			fired = clock
		}
	}
	event := m.at(a.u32(1), eventSize)
	clear(event)
	copy(event, fired[:8])
	event[10] = fired[8]
	return m.put32(a.u32(3), 1)
}

// timeLeft returns how long the subscription to a clock has to run.
func (s *System) timeLeft(subscription []byte) time.Duration {
	const isAbsolute = 1
	left := time.Duration(min(le.Uint64(subscription[24:]), math.MaxInt64))
	if subscription[40]&isAbsolute != 0 {
		left = max(left-s.now(le.Uint32(subscription[16:])), 0)
	}
	return left
}

// The pretend clock starts with the year 2000, and ticks whenever it is read.
const (
	pretendEpoch = 946684800 * time.Second
	pretendTick  = time.Millisecond
)

// The clocks. The last two, of processor time, are not served.
const (
	realtime = iota
	monotonic
	_
	lastClock
)

func (s *System) now(clock uint32) time.Duration {
	switch {
	case !s.realTime:
		s.elapsed += pretendTick
		return pretendEpoch + s.elapsed
	case clock == realtime:
		return time.Duration(time.Now().UnixNano())
	}
	return time.Duration(s.started.UnixNano()) + time.Since(s.started)
}

func (s *System) clockTime(m memory, a arguments) errno {
	switch clock := a.u32(0); {
	case clock > lastClock:
		return errInvalid
	case clock > monotonic:
		return errNotSupported
	default:
		return m.put64(a.u32(2), int64(s.now(clock)))
	}
}

func (s *System) random(m memory, a arguments) errno {
	buffer := m.span(a, 0)
	if !s.Repeatable {
		_, err := rand.Read(buffer)
		return errnoOf(err)
	}
	for i := range buffer {
		buffer[i] = byte(i + 1)
	}
	return success
}
