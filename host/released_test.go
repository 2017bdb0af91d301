package host_test

import (
	"context"
	"iter"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/plwasm/plwasm/host"
)

func TestReleasedModulesWork(t *testing.T) {
	modules := must(filepath.Glob("../testdata/released/*/*.wasm"))
	require.NotEmpty(t, modules)
	for _, module := range modules {
		t.Run(filepath.Base(module), func(t *testing.T) {
			ctx := t.Context()
			program := must(host.Load(ctx, must(os.ReadFile(module))))
			defer func() { require.NoError(t, program.Close()) }()

			var stdout strings.Builder
			config := host.Config{Args: []string{"shop", "ann"}, Stdin: strings.NewReader("hej\n"), Stdout: &stdout}
			assert.Equal(t, 3, must(program.Run(ctx, config)))
			assert.Equal(t, "ann says hej: [[0,4],[1,3]]\n", stdout.String())

			m := must(program.New(ctx, host.Config{}))
			defer func() { require.NoError(t, m.Close()) }()
			require.NoError(t, m.Register("price", func(item string) iter.Seq[int] { return slices.Values([]int{len(item), 0}) }))
			assert.Equal(t, "T = 3; T = 0", answers(ctx, m, "total([tea], T)"))
			assert.Equal(t, "P = [0,4]; P = [1,3]", answers(ctx, m, "split(4, P)"))
			assert.Equal(t, `X = f('högt',"text",-1.5,1180591620717411303424,[1,2])`, answers(ctx, m, "sample(X)"))
			assert.Contains(t, answers(ctx, m, "refuse(late)"), "refused(late)")

			stopped, stop := context.WithCancel(ctx)
			require.NoError(t, m.Register("stop", func() { stop() }))
			_, err := m.Once(stopped, "stop, spin", nil)
			require.ErrorIs(t, err, context.Canceled)

			require.NoError(t, m.Assert(ctx, "sold", "jam"))
			clone := must(m.Clone(ctx))
			assert.Equal(t, "X = tea; X = jam", answers(ctx, clone, "sold(X)"))
			require.NoError(t, clone.Close())
		})
	}
}
