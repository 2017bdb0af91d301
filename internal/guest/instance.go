package guest

import (
	"bytes"
	"context"
	"fmt"
	"runtime"
	"slices"

	"github.com/plwasm/plwasm/internal/engine"
	"github.com/plwasm/plwasm/internal/wasihost"
)

// An instance whose memory has grown by more than this is not kept for reuse.
const maxIdleGrowth = 2 << 20

type instance struct {
	Instance engine.Instance

	ceiling uint64
	kill    context.CancelFunc // ends the instance at once, if the code is enforced
	trapped bool

	start, stop, reserve, resume, interrupt engine.Func
	extras                                  map[string]engine.Func
}

// acquire returns an instance whose memory holds snapshot, or else what it starts with.
//
// Making an instance costs several times as much as rewriting the memory of an
// old one, and a sound module keeps all its state in memory.
func (c *Code) acquire(system *wasihost.System, ceiling uint64, snapshot []byte) (*instance, error) {
	if snapshot == nil {
		if snapshot = c.initialMemory(); snapshot == nil {
			return c.instantiateFirst(system, ceiling)
		}
	}
	i := c.takeIdle(ceiling)
	if i != nil {
		i.Instance.Attach(system)
	} else {
		var err error
		if i, err = c.instantiate(system, ceiling); err != nil {
			return nil, err
		}
	}
	if short := len(snapshot) - len(i.Instance.Memory()); short > 0 &&
		!i.Instance.Grow(uint32((short+engine.PageSize-1)/engine.PageSize)) {
		i.close()
		return nil, ErrNoRoom
	}
	memory := i.Instance.Memory()
	clear(memory[copy(memory, snapshot):])
	return i, nil
}

func (c *Code) takeIdle(ceiling uint64) *instance {
	c.lock.Lock()
	defer c.lock.Unlock()
	for n, i := range slices.Backward(c.idle) {
		if i.ceiling == ceiling {
			c.idle = slices.Delete(c.idle, n, n+1)
			return i
		}
	}
	return nil
}

func (c *Code) instantiate(system *wasihost.System, ceiling uint64) (*instance, error) {
	ctx, cancel := context.WithCancel(context.Background())
	made, err := c.module.Instantiate(ctx, system, ceiling)
	if err != nil {
		cancel()
		return nil, err
	}
	i := &instance{Instance: made, ceiling: ceiling, kill: cancel, extras: map[string]engine.Func{}}
	err = c.joinAll(made)
	export := func(name string, params int) engine.Func {
		f := made.Func(name, params)
		if f == nil {
			err = missingExport(name)
		}
		return f
	}
	i.start, i.stop = export("plwasm_start", 2), export("plwasm_stop", 1)
	i.reserve, i.resume = export("plwasm_reserve", 1), export("plwasm_resume", 2)
	if i.interrupt = export("plwasm_interrupt", 1); err != nil {
		i.close()
		return nil, err
	}
	return i, nil
}

// instantiateFirst keeps a copy of a new instance's memory, unpacked, which saves later ones that work.
// It waits for the second, since a command makes only one.
func (c *Code) instantiateFirst(system *wasihost.System, ceiling uint64) (*instance, error) {
	i, err := c.instantiate(system, ceiling)
	if err != nil || c.enforced || !c.instantiated.Swap(true) {
		return i, err
	}
	if unpack := i.Instance.Func("plwasm_unpack", 0); unpack != nil {
		if _, err := unpack(0, 0); err != nil {
			i.close()
			return nil, &TrapError{err}
		}
	}
	c.lock.Lock()
	defer c.lock.Unlock()
	c.initial = bytes.Clone(i.Instance.Memory())
	return i, nil
}

func (c *Code) initialMemory() []byte {
	c.lock.Lock()
	defer c.lock.Unlock()
	return c.initial
}

func missingExport(name string) error { return fmt.Errorf("the module lacks the export %s", name) }

// recycle keeps a few instances for reuse. A module of unknown origin could
// hide data outside its memory, so its instances are never reused.
func (c *Code) recycle(i *instance) {
	c.lock.Lock()
	defer c.lock.Unlock()
	if !i.trapped && !c.enforced && len(i.Instance.Memory()) <= len(c.initial)+maxIdleGrowth {
		i.Instance.Attach(nil)
		if c.idle = append(c.idle, i); len(c.idle) <= 2*runtime.GOMAXPROCS(0) {
			return
		}
		i, c.idle = c.idle[0], c.idle[1:]
	}
	i.close()
}

func (i *instance) close() {
	i.Instance.Close()
	i.kill()
}
