package wasi

import (
	"crypto/rand"
	"io"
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

// Overdue reports whether the module was told and has used up its grace.
func (s *Stop) Overdue() bool { return !s.graceEnd.IsZero() && !time.Now().Before(s.graceEnd) }

func (s *System) yield(memory, arguments) errno {
	if !s.Stop.Due() {
		return success
	}
	s.Stop.Delivered()
	return errInterrupted
}

const forever = time.Duration(math.MaxInt64)

// await returns when input, which may be nil, is ready, or the time has passed,
// or a stop is due, or EndWaits is called.
func (s *System) await(input *slowReader, limit time.Duration) errno {
	var arrived <-chan chunk
	if input != nil {
		if input.ready() {
			return success
		}
		arrived = input.request()
	}
	done, graceOver := s.Stop.Done, (<-chan time.Time)(nil)
	if !s.Stop.graceEnd.IsZero() {
		done, graceOver = nil, time.After(time.Until(s.Stop.graceEnd))
	}
	if s.realTime || input != nil {
		select {
		case <-done:
			return errInterrupted
		case <-graceOver:
			return errInterrupted
		case <-s.nudge:
			s.EndWaits()
			return errTryAgain
		case read := <-arrived:
			input.chunk, input.pending = read, nil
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

// slowReader reads from a source that may block, on a goroutine that a wait can
// walk away from. What that goroutine reads is kept for the next read.
type slowReader struct {
	source  io.Reader
	pending chan chunk
	buffer  []byte
	chunk
}

type chunk struct {
	data []byte
	err  error
}

func newSlowReader(source io.Reader) *slowReader { return &slowReader{source: source} }

func (r *slowReader) ready() bool { return r.source == nil || len(r.data) > 0 || r.err != nil }

func (r *slowReader) request() <-chan chunk {
	if r.pending == nil {
		if r.buffer == nil {
			r.buffer = make([]byte, 32<<10)
		}
		r.pending = make(chan chunk, 1)
		go func(pending chan<- chunk) {
			n, err := io.ReadAtLeast(r.source, r.buffer, 1)
			pending <- chunk{r.buffer[:n], err}
		}(r.pending)
	}
	return r.pending
}

// Read needs r to be ready. It reports an error once, since a terminal can
// give more input after an end of file.
func (r *slowReader) Read(into []byte) (int, error) {
	if r.source == nil {
		return 0, io.EOF
	}
	n, err := copy(into, r.data), r.err
	r.chunk = chunk{data: r.data[n:]}
	return n, err
}

// poll serves one relative clock and one descriptor, which is all that the kernel asks for.
func (s *System) poll(m memory, a arguments) errno {
	const subscriptionSize, eventSize, clockKind = 48, 32, 0
	if count := a.u32(2); count == 0 || count > 2 {
		return errInvalid
	}
	var clock, file []byte
	var input *slowReader
	limit := forever
	for all := m.at(a.u32(0), uint64(a.u32(2))*subscriptionSize); len(all) > 0; all = all[subscriptionSize:] {
		if all[8] == clockKind {
			clock, limit = all, time.Duration(min(le.Uint64(all[24:]), math.MaxInt64))
			continue
		}
		d := s.file(le.Uint32(all[16:]))
		if d == nil {
			return errBadDescriptor
		}
		file = all
		input, _ = d.reader.(*slowReader)
	}
	if file == nil || input != nil {
		if problem := s.await(input, limit); problem != success {
			return problem
		}
	}
	fired := clock
	if file != nil && (input == nil || input.ready() || clock == nil) {
		fired = file
	}
	event := m.at(a.u32(1), eventSize)
	clear(event)
	copy(event, fired[:8])
	event[10] = fired[8]
	return m.put32(a.u32(3), 1)
}

// The pretend clock starts with the year 2000, and ticks whenever it is read.
const (
	pretendEpoch = 946684800 * time.Second
	pretendTick  = time.Millisecond
)

func (s *System) clockTime(m memory, a arguments) errno {
	const realtime, monotonic = 0, 1
	id := a.u32(0)
	switch {
	case id > monotonic:
		return errNotSupported
	case !s.realTime:
		s.elapsed += pretendTick
		return m.put64(a.u32(2), int64(pretendEpoch+s.elapsed))
	case id == realtime:
		return m.put64(a.u32(2), time.Now().UnixNano())
	}
	return m.put64(a.u32(2), s.started.UnixNano()+int64(time.Since(s.started)))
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
