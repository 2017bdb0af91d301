package plwasm_test

import (
	"context"
	"fmt"
	"runtime"
	"strings"
	"testing"
	"testing/fstest"

	"github.com/stretchr/testify/require"

	"github.com/plwasm/plwasm"
)

// endsInCompiler is a context that ends when the compiler first asks about it.
type endsInCompiler struct {
	context.Context
	cancel context.CancelFunc
}

func (c endsInCompiler) Err() error {
	stack := make([]byte, 1<<14)
	if strings.Contains(string(stack[:runtime.Stack(stack, false)]), "internal/compiler") {
		c.cancel()
	}
	return c.Context.Err()
}

func TestTheCompilerHeedsItsContext(t *testing.T) {
	var source strings.Builder
	for i := range 20 {
		fmt.Fprintf(&source, "p%d([_|T]) :- p%d(T).\n", i, (i+1)%20)
	}
	fsys, files := fstest.MapFS{"p.pl": {Data: []byte(source.String())}}, []string{"p.pl"}
	for name, work := range map[string]func(context.Context) (any, error){
		"Build": func(ctx context.Context) (any, error) { return plwasm.Build(ctx, fsys, files, plwasm.Options{}) },
		"Emit": func(ctx context.Context) (any, error) {
			return plwasm.Emit(ctx, fsys, files, plwasm.SAM, plwasm.Options{})
		},
		"Run": func(ctx context.Context) (any, error) {
			return plwasm.Run(ctx, fsys, files, plwasm.Options{Mode: plwasm.Native})
		},
	} {
		ctx, cancel := context.WithCancel(t.Context())
		_, err := work(endsInCompiler{ctx, cancel})
		cancel()
		require.ErrorIs(t, err, context.Canceled, name)
	}
}
