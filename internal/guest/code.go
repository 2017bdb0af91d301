package guest

import (
	"bytes"
	"context"
	"encoding/binary"
	"errors"
	"fmt"
	"io/fs"
	"sync"
	"sync/atomic"

	"github.com/plwasm/plwasm/internal/engine"
	"github.com/plwasm/plwasm/internal/rtwasm/wire"
	"github.com/plwasm/plwasm/internal/wasmgen/wasm"
)

// Code is a compiled module. It lasts until its maker and all its guests have released it.
type Code struct {
	Libraries fs.FS // or nil

	module   engine.Module
	enforced bool
	holders  atomic.Int64

	instantiated atomic.Bool

	newWatcher func() Watcher // or nil

	// Extended code shares the module of its base, and holds that base.
	base      *Code
	extension engine.Extension

	lock    sync.Mutex
	initial []byte // the memory of a new instance
	idle    []*instance
}

// Compile checks that module is a sound plwasm module, and compiles it.
func Compile(ctx context.Context, module []byte, options Options) (*Code, error) {
	if wasm.IsDamaged(module) {
		return nil, errors.New("the module is damaged or cut short: it does not match its checksum")
	}
	if err := checkVersion(module); err != nil {
		return nil, fmt.Errorf("not a plwasm module that can be run: %w", err)
	}
	code := &Code{Libraries: options.Libraries, enforced: options.Enforce}
	var err error
	if options.Watch != nil && !options.Enforce {
		if code.newWatcher, err = options.Watch(module); err != nil {
			return nil, err
		}
	}
	if !options.Constant {
		module = bytes.Clone(module) // after a stop, the engine may still be reading it
	}
	compile := func() (engine.Module, error) { return engine.Compile(ctx, module, options.Options) }
	if code.module, err = Stoppable(ctx, compile, engine.Module.Close); err != nil {
		return nil, fmt.Errorf("the module does not compile: %w", err)
	}
	code.Hold()
	return code, nil
}

// Hold adds a holder. The caller must be one already.
func (c *Code) Hold() { c.holders.Add(1) }

// Release removes a holder.
func (c *Code) Release() {
	if c.holders.Add(-1) != 0 {
		return
	}
	for _, i := range c.idle {
		i.close()
	}
	if c.base == nil {
		c.module.Close()
		return
	}
	c.extension.Close()
	c.base.Release()
}

func checkVersion(module []byte) error {
	const customSection, startSection = 0, 8
	sections, ok := bytes.CutPrefix(module, []byte("\x00asm\x01\x00\x00\x00"))
	if !ok {
		return errors.New("it does not start as WebAssembly does")
	}
	name := append([]byte{byte(len(wire.Section))}, wire.Section...)
	verdict := errors.New("it is WebAssembly, but plwasm did not build it")
	for len(sections) > 0 {
		id := sections[0]
		if id == startSection {
			return errors.New("it has a start function, which nothing could stop")
		}
		size, width := binary.Uvarint(sections[1:])
		if width <= 0 || size > uint64(len(sections)-1-width) {
			return errors.New("it is cut short or damaged")
		}
		contents := sections[1+width:][:size]
		sections = sections[1+width+len(contents):]
		if version, found := bytes.CutPrefix(contents, name); found && id == customSection && len(version) > 0 {
			if version[0] != wire.Version {
				return fmt.Errorf("its interface has version %d, and this host knows only version %d", version[0], wire.Version)
			}
			verdict = nil
		}
	}
	return verdict
}
