package guest

import (
	"context"
	"io/fs"

	"github.com/plwasm/plwasm/internal/engine"
)

// Options say how a module is compiled, and how its guests run.
type Options struct {
	engine.Options

	// Watch, unless nil, is given the module. It returns what makes a Watcher for each guest that can join extensions.
	Watch func(wasm []byte) (func() Watcher, error)

	// Constant promises that no one will change the module's bytes, which then need no copy.
	Constant bool

	// Libraries, unless nil, has the source of those that a module may ask for.
	Libraries fs.FS
}

// Watcher follows one guest as it runs.
type Watcher interface {
	// Paused is called at each pause. An error ends the exchange.
	Paused(*Guest) error

	Close()
}

// Extend compiles an extension, and returns code whose instances have joined it.
func (c *Code) Extend(ctx context.Context, wasm []byte) (*Code, error) {
	extension, err := c.module.Extend(ctx, wasm)
	if err != nil {
		return nil, err
	}
	c.lock.Lock()
	defer c.lock.Unlock()
	extended := &Code{Libraries: c.Libraries, module: c.module, newWatcher: c.newWatcher, initial: c.initial, base: c, extension: extension}
	c.Hold()
	extended.Hold()
	return extended, nil
}

// joinAll gives a new instance of the module all the extensions of c.
func (c *Code) joinAll(instance engine.Instance) error {
	if c.base == nil {
		return nil
	}
	if err := c.base.joinAll(instance); err != nil {
		return err
	}
	return instance.Join(c.extension)
}

// Join puts a paused guest on the result of g.Code.Extend.
func (g *Guest) Join(extended *Code) error {
	if err := g.Instance.Join(extended.extension); err != nil {
		return err
	}
	extended.Hold()
	g.Code.Release()
	g.Code = extended
	return nil
}

// Call calls an export, with at most one argument, that is no part of the module's interface.
func (g *Guest) Call(name string, args ...uint32) (uint32, error) {
	f := g.extras[name]
	if f == nil {
		if f = g.Instance.Func(name, len(args)); f == nil {
			return 0, missingExport(name)
		}
		g.extras[name] = f
	}
	if len(args) == 0 {
		return g.call(f, 0, 0)
	}
	return g.call(f, args[0], 0)
}
