package main

import (
	"os"
	"os/signal"
	"sync"
)

// signals hands the process's signals to the program, where it has handlers for them.
type signals struct {
	lock     sync.Mutex
	arrivals chan os.Signal
	handlers map[os.Signal]func()
}

// listen lasts until its result is called. A Ctrl-C for which the program has no
// handler calls interrupt, and a second one kills the process.
func (s *signals) listen(interrupt func()) (stop func()) {
	s.arrivals, s.handlers = make(chan os.Signal, len(signalNames)), map[os.Signal]func(){}
	signal.Notify(s.arrivals, os.Interrupt)
	go func() {
		for arrived := range s.arrivals {
			s.lock.Lock()
			deliver := s.handlers[arrived]
			s.lock.Unlock()
			if deliver != nil {
				deliver()
			} else if arrived == os.Interrupt {
				signal.Reset(os.Interrupt)
				interrupt()
			}
		}
	}()
	return func() {
		signal.Stop(s.arrivals)
		close(s.arrivals)
	}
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
	} else if wanted != os.Interrupt {
		signal.Reset(wanted)
	}
}
