package main

import (
	"context"
	"errors"
	"fmt"
	"io"
	"os"
	"slices"
	"syscall"
	"time"

	"github.com/plwasm/plwasm/host"
	"github.com/plwasm/plwasm/internal/blocking"
)

const (
	// stopGrace is how long cleanup handlers may run after a signal or --timeout.
	stopGrace = time.Second

	// stallTime is the age at which one of the command's own writes no longer holds up a stop.
	stallTime = 250 * time.Millisecond

	// statusSignalled plus the number of a signal is the exit status after it, as in a shell.
	statusSignalled  = 128
	statusClosedPipe = statusSignalled + exitStatus(syscall.SIGPIPE)
)

// limited runs work until --timeout, Ctrl-C, SIGHUP, SIGTERM or a closed output.
func (s *settings) limited(ctx context.Context, work func(context.Context) error) error {
	return s.limitedBy(ctx, work, os.Interrupt)
}

// limitedBy is limited, with other signals in the place of Ctrl-C.
func (s *settings) limitedBy(ctx context.Context, work func(context.Context) error, others ...os.Signal) error {
	ctx, cancel := context.WithCancelCause(ctx)
	defer cancel(nil)
	defer s.signals.listen(func(arrived os.Signal) {
		cancel(exitStatus(statusSignalled + arrived.(syscall.Signal)))
	}, others...)()
	if s.timeout != 0 {
		var release context.CancelFunc
		ctx, release = context.WithTimeout(ctx, s.timeout)
		defer release()
	}
	s.stopped = ctx.Done()
	err := work(ctx)
	switch status, signalled := errors.AsType[exitStatus](context.Cause(ctx)); {
	case signalled && (status == statusClosedPipe || !isHalt(err)):
		return status
	case errors.Is(err, context.Canceled):
		return exitStatus(statusInterrupted)
	case errors.Is(err, context.DeadlineExceeded):
		_, _ = fmt.Fprintf(s.stderr, "plwasm: timeout: the time limit of %v has passed\n", s.timeout)
		return exitStatus(statusError)
	}
	return err
}

// isHalt reports whether the program chose its own status, as a cleanup handler may.
func isHalt(err error) bool {
	return errors.As(err, new(exitStatus)) || errors.As(err, new(*host.HaltError))
}

// output is standard output or standard error. When its reader has gone, the
// run is stopped as by SIGPIPE, and what cleanup handlers still write is dropped.
type output struct {
	*os.File
	run *settings
}

// outputs returns w as the machine writes to it, and as the command itself does.
func (s *settings) outputs(w io.Writer) (machines, own io.Writer) {
	file, ok := w.(*os.File)
	if !ok {
		return w, w
	}
	watched := output{file, s}
	if info, err := file.Stat(); err == nil && info.Mode().IsRegular() {
		return watched, watched
	}
	return watched, &stoppableWriter{to: watched}
}

func (o output) Write(bytes []byte) (int, error) {
	n, err := blocking.Write(o.File, bytes)
	if signals := &o.run.signals; isBrokenPipe(err) && signals.handler(syscall.SIGPIPE) == nil {
		signals.end(syscall.SIGPIPE)
	}
	select {
	case <-o.run.stopped:
		return len(bytes), nil
	default:
		return n, err
	}
}

// WriteString hides that of the file.
func (o output) WriteString(text string) (int, error) { return o.Write([]byte(text)) }

// stoppableWriter carries what the command itself prints to a pipe or a terminal.
type stoppableWriter struct {
	to      output
	stalled bool
}

func (w *stoppableWriter) Write(bytes []byte) (int, error) {
	if w.stalled {
		return 0, errStalled
	}
	copied := slices.Clone(bytes)
	n, err := stoppably(w.to.run.stopped, func() (int, error) { return w.to.Write(copied) })
	w.stalled = errors.Is(err, errStalled)
	return n, err
}

// errStalled passes for a timeout, since limited knows when a signal was the cause.
var errStalled = fmt.Errorf("still blocked: %w", context.DeadlineExceeded)

// stoppably returns what work does, unless that is still blocked after a stop.
func stoppably[T any](stopped <-chan struct{}, work func() (T, error)) (T, error) {
	var result, nothing T
	started, done := time.Now(), make(chan error, 1)
	go func() {
		var err error
		result, err = work()
		done <- err
	}()
	select {
	case err := <-done:
		return result, err
	case <-stopped:
	}
	select {
	case err := <-done:
		return result, err
	case <-time.After(time.Until(started.Add(stallTime))):
		return nothing, errStalled
	}
}

// save is replaceFileAs, which a stop can end where the file is a FIFO.
func (s *settings) save(name string, contents []byte, executable bool) error {
	if info, err := os.Stat(name); err != nil || info.Mode().IsRegular() {
		return replaceFileAs(name, contents, executable)
	}
	_, err := stoppably(s.stopped, func() (any, error) { return nil, replaceFileAs(name, contents, executable) })
	return err
}
