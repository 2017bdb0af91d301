// Package tier compiles the hot predicates of a running machine.
//
// At each pause it asks the module, which holds the policy, whether a batch is due. If so,
// it lowers the predicates that the module has chosen. A goroutine then links them as
// an extension of the runtime, and has the engine compile that. At a later pause
// the machine joins the extension, unless the predicates have changed meanwhile.
//
// playground/src/worker/tier.ts does the same in the browser.
package tier

import (
	"cmp"
	"context"
	"errors"

	"github.com/plwasm/plwasm/internal/compiler"
	"github.com/plwasm/plwasm/internal/guest"
	"github.com/plwasm/plwasm/internal/rtwasm"
	"github.com/plwasm/plwasm/internal/wasmgen/mem"
)

// fixedCost is what any batch costs here, as the weight of clauses that take as long to compile.
const fixedCost = 250

var errNoCode = errors.New("the batch gave no code")

// Tier watches one guest of [rtwasm.Runtime].
type Tier struct {
	job   *job
	ended bool
}

// A job is a batch in the background.
type job struct {
	batch  *compiler.Batch
	cancel context.CancelFunc
	done   chan *guest.Code // nil after an error
}

// New returns a watcher for one guest.
func New() guest.Watcher { return &Tier{} }

// Paused implements [guest.Watcher]. The emulator can run anything, so whatever
// keeps a batch from being compiled only ends the tiering.
func (t *Tier) Paused(g *guest.Guest) error {
	var err error
	switch {
	case t.job != nil:
		err = t.finish(g)
	case !t.ended:
		err = t.startIfDue(g)
	}
	if _, trapped := errors.AsType[*guest.TrapError](err); trapped {
		return err
	} else if err != nil {
		t.ended = true
	}
	return nil
}

func (t *Tier) startIfDue(g *guest.Guest) error {
	if due, err := g.Call("Sample", fixedCost); due == 0 {
		return err
	}
	batch, err := compiler.Lower(g.Instance.Memory())
	if err != nil {
		return err
	}
	block, err := g.Call("Allocate", batch.DataSize())
	if block == 0 {
		return cmp.Or(err, errNoCode)
	}
	ctx, cancel := context.WithCancel(context.Background())
	t.job = &job{batch, cancel, make(chan *guest.Code)}
	g.Code.Hold()
	go t.job.run(ctx, g.Code, mem.Addr(block))
	return nil
}

func (j *job) run(ctx context.Context, base *guest.Code, block mem.Addr) {
	defer base.Release()
	var extended *guest.Code
	if extension, err := j.batch.Link(rtwasm.Runtime, block); err == nil {
		extended, _ = base.Extend(ctx, extension)
	}
	select {
	case j.done <- extended:
	case <-ctx.Done():
		if extended != nil {
			extended.Release()
		}
	}
}

func (t *Tier) finish(g *guest.Guest) error {
	var extended *guest.Code
	select {
	case extended = <-t.job.done:
	default:
		return nil
	}
	batch := t.job.batch
	if t.Close(); extended == nil {
		return errNoCode
	}
	defer extended.Release()
	if !batch.Patch.Holds(g.Instance.Memory()) {
		return nil
	}
	if err := g.Join(extended); err != nil {
		return err
	}
	batch.Patch.Apply(g.Instance.Memory())
	return nil
}

// Close implements [guest.Watcher]. It does not wait for the background.
func (t *Tier) Close() {
	if t.job != nil {
		t.job.cancel()
		t.job = nil
	}
}
