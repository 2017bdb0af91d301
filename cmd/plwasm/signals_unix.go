//go:build unix

package main

import (
	"errors"
	"os"
	"syscall"
)

var signalNames = map[string]os.Signal{
	"hup": syscall.SIGHUP, "int": syscall.SIGINT, "quit": syscall.SIGQUIT, "usr1": syscall.SIGUSR1,
	"usr2": syscall.SIGUSR2, "pipe": syscall.SIGPIPE, "alrm": syscall.SIGALRM, "term": syscall.SIGTERM,
	"chld": syscall.SIGCHLD, "cont": syscall.SIGCONT, "winch": syscall.SIGWINCH,
}

func isBrokenPipe(err error) bool { return errors.Is(err, syscall.EPIPE) }
