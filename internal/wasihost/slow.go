package wasihost

import (
	"bytes"
	"io"
	"io/fs"
	"os"
	"syscall"
	"time"

	"github.com/plwasm/plwasm/internal/blocking"
)

// What may block runs on a goroutine that a wait can walk away from. Its result
// is kept for the call that the module then repeats, so nothing is lost or done twice.

// inBackground starts work, and returns a channel that is closed when it has ended.
func inBackground(work func()) <-chan struct{} {
	done := make(chan struct{})
	go func() {
		defer close(done)
		work()
	}()
	return done
}

func isClosed(c <-chan struct{}) bool {
	select {
	case <-c:
		return true
	default:
		return false
	}
}

type slowReader struct {
	source  io.Reader
	pending <-chan struct{} // until it is closed, the goroutine owns the fields below
	buffer  []byte
	data    []byte
	err     error
}

// request returns nil if a read would not block, and otherwise what to wait for.
func (r *slowReader) request() <-chan struct{} {
	if isClosed(r.pending) {
		r.pending = nil
	}
	if r.pending == nil && len(r.data) == 0 && r.err == nil {
		if r.buffer == nil {
			r.buffer = make([]byte, 32<<10)
		}
		r.pending = inBackground(func() {
			n, err := blocking.Read(r.source, r.buffer)
			r.data, r.err = r.buffer[:n], err
		})
	}
	return r.pending
}

// Read needs the request to have ended. It reports an error once, since a
// terminal can give more input after an end of file.
func (r *slowReader) Read(into []byte) (int, error) {
	n, err := copy(into, r.data), r.err
	r.pending, r.data, r.err = nil, r.data[n:], nil
	return n, err
}

type slowWriter struct {
	sink    io.Writer
	started time.Time
	pending <-chan struct{} // until it is closed, the goroutine owns the fields below
	data    []byte
	written int
	err     error
}

const (
	// longestTurn is how long a call blocks before the module may look at its alarms.
	longestTurn = 10 * time.Millisecond

	// stallTime is the age at which a write no longer holds up a stop.
	stallTime = 250 * time.Millisecond

	largestWrite = 64 << 10
)

func (s *System) writeSlowly(w *slowWriter, data []byte) (int, errno) {
	for {
		if w.pending == nil {
			w.started, w.data = time.Now(), append(w.data[:0], data[:min(len(data), largestWrite)]...)
			w.pending = inBackground(func() { w.written, w.err = blocking.Write(w.sink, w.data) })
		}
		if problem := s.awaitWrite(w); problem != success && !isClosed(w.pending) {
			return 0, problem
		}
		// A module that was reset may have other bytes to write than those it left.
		if w.pending = nil; bytes.HasPrefix(data, w.data) {
			return w.written, errnoOf(w.err)
		}
	}
}

// awaitWrite takes no notice of EndWaits, since a module cannot pause within a write.
func (s *System) awaitWrite(w *slowWriter) errno {
	var stopped <-chan struct{}
	limit, late := forever, errTryAgain
	switch {
	case s.closing == closingInHaste || s.Stop.wasDelivered():
		limit, late = time.Until(w.started.Add(stallTime)), errInterrupted
		if s.Stop.wasDelivered() {
			limit = min(limit, time.Until(s.Stop.graceEnd))
		}
		limit = max(limit, time.Millisecond)
	case s.closing == closingCalmly:
	case s.realTime:
		stopped, limit = s.Stop.Done, longestTurn
	default:
		stopped = s.Stop.Done
	}
	select {
	case <-w.pending:
		return success
	case <-stopped:
		return errInterrupted
	case <-time.After(limit):
		return late
	}
}

// opening is the opening of a FIFO, which blocks until its other end is open.
type opening struct {
	place
	flag    int
	pending <-chan struct{} // until it is closed, the goroutine owns the fields below
	file    fs.File
	err     error
}

// openSlowly answers EAGAIN only to a module that asks for it: older ones would take it for an error.
func (s *System) openSlowly(at place, flag int, mayTryAgain bool) (fs.File, errno) {
	o := s.opening
	if o == nil || o.place != at || o.flag != flag {
		s.dropOpening()
		o = &opening{place: at, flag: flag}
		o.pending = inBackground(func() { o.file, o.err = at.folder.Open(at.name, flag) })
		s.opening = o
	}
	limit, nudge := forever, chan struct{}(nil)
	if mayTryAgain {
		limit, nudge = longestTurn, s.nudge
	}
	if problem := s.await(o.pending, limit, nudge); problem != success {
		return nil, problem
	} else if !isClosed(o.pending) {
		return nil, errTryAgain
	}
	s.opening = nil
	return o.file, errnoOf(o.err)
}

// dropOpening ends an opening that the module gave up, by being its other end for a moment.
func (s *System) dropOpening() {
	o := s.opening
	if s.opening = nil; o == nil {
		return
	}
	if !isClosed(o.pending) {
		if peer, err := o.folder.Open(o.name, os.O_RDWR|syscall.O_NONBLOCK); err == nil {
			select {
			case <-o.pending:
			case <-time.After(stallTime):
			}
			_ = peer.Close()
		}
	}
	release := func() {
		if <-o.pending; o.err == nil {
			_ = o.file.Close()
		}
	}
	if isClosed(o.pending) {
		release()
	} else {
		go release()
	}
}
