//go:build !unix

package main

import (
	"errors"
	"os"
	"syscall"
)

var signalNames = map[string]os.Signal{"int": os.Interrupt, "term": syscall.SIGTERM}

// isBrokenPipe knows Windows' ERROR_BROKEN_PIPE and ERROR_NO_DATA.
func isBrokenPipe(err error) bool {
	return errors.Is(err, syscall.Errno(109)) || errors.Is(err, syscall.Errno(232))
}
