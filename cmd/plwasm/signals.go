package main

import (
	"os"
	"os/signal"
	"slices"
	"sync"
	"syscall"
	"time"
)

// signals hands the process's signals to the program, where it has handlers for them.
type signals struct {
	lock     sync.Mutex
	arrivals chan os.Signal
	handlers map[os.Signal]func()
	fatal    []os.Signal
	end      func(os.Signal)
}

// listen lasts until its result is called. It calls end for SIGHUP, SIGTERM and
// the others that it is given, unless the program has a handler.
func (s *signals) listen(end func(os.Signal), others ...os.Signal) (stop func()) {
	s.arrivals, s.handlers = make(chan os.Signal, len(signalNames)), map[os.Signal]func(){}
	s.end, s.fatal = end, append(others, syscall.SIGTERM)
	if !signal.Ignored(syscall.SIGHUP) { // as under nohup
		s.fatal = append(s.fatal, syscall.SIGHUP)
	}
	// With SIGPIPE caught, a write to a closed pipe returns an error.
	signal.Notify(s.arrivals, append(s.fatal, syscall.SIGPIPE)...)
	go func() {
		for arrived := range s.arrivals {
			if deliver := s.handler(arrived); deliver != nil {
				deliver()
			} else if slices.Contains(s.fatal, arrived) {
				letKill(arrived)
				end(arrived)
			}
		}
	}()
	return func() {
		signal.Stop(s.arrivals)
		close(s.arrivals)
	}
}

// letKill makes a signal kill the process when it comes again. Only Ctrl-C does
// so at once, since one hangup or timeout(1) often sends its signal twice.
func letKill(arrived os.Signal) {
	if arrived == os.Interrupt {
		signal.Reset(arrived)
	} else {
		time.AfterFunc(2*stopGrace, func() { signal.Reset(arrived) })
	}
}

func (s *signals) handler(arrived os.Signal) func() {
	s.lock.Lock()
	defer s.lock.Unlock()
	return s.handlers[arrived]
}

// watch is [host.Config.Signal].
func (s *signals) watch(name string, deliver func()) {
	wanted, exists := signalNames[name]
	if !exists {
		return
	}
	s.lock.Lock()
	defer s.lock.Unlock()
	if s.handlers[wanted] = deliver; deliver != nil {
		signal.Notify(s.arrivals, wanted)
	} else if wanted != syscall.SIGPIPE && !slices.Contains(s.fatal, wanted) {
		signal.Reset(wanted)
	}
}
