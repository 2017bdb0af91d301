//go:build !unix

package main

import (
	"os"
	"syscall"
)

var signalNames = map[string]os.Signal{"int": os.Interrupt, "term": syscall.SIGTERM}
