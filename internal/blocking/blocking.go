// Package blocking reads and writes as if a file were in blocking mode. That mode
// belongs to all who share a pipe or a terminal, so any of them can end it at any time.
package blocking

import (
	"errors"
	"io"
	"syscall"
	"time"
)

// The pause before another try doubles from the first of these to the second.
const (
	shortestPause = 100 * time.Microsecond
	longestPause  = 20 * time.Millisecond
)

// Read reads at least one byte, unless it returns an error.
func Read(r io.Reader, into []byte) (int, error) {
	for pause := shortestPause; ; pause = min(2*pause, longestPause) {
		if n, err := io.ReadAtLeast(r, into, 1); !errors.Is(err, syscall.EAGAIN) {
			return n, err
		}
		time.Sleep(pause)
	}
}

// Write writes all the bytes, unless it returns an error.
func Write(w io.Writer, bytes []byte) (written int, err error) {
	for pause := shortestPause; ; pause = min(2*pause, longestPause) {
		n, err := w.Write(bytes[written:])
		if written += n; !errors.Is(err, syscall.EAGAIN) {
			return written, err
		}
		if n > 0 {
			pause = shortestPause
		}
		time.Sleep(pause)
	}
}
