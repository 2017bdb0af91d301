package random_test

import (
	"context"
	"flag"
	"fmt"
	"slices"
	"strings"
	"testing"
	"testing/fstest"
	"time"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/plwasm/plwasm"
	"github.com/plwasm/plwasm/conformance/random"
	"github.com/plwasm/plwasm/host"
	"github.com/plwasm/plwasm/internal/compiler"
	"github.com/plwasm/plwasm/internal/guest"
	"github.com/plwasm/plwasm/internal/rtwasm"
	"github.com/plwasm/plwasm/internal/wasmgen/wasm"
)

var (
	firstSeed = flag.Uint64("seed", 0, "the seed of the first program")
	count     = flag.Uint64("programs", 210, "how many programs to try")
)

// programsPerModule spreads the cost of compiling a module. So many nearly fit the budget for roomy code.
const programsPerModule = 21

// A way is one of the ways to run a program, all of which must print the same.
type way struct {
	mode   plwasm.Mode
	stress bool   // collect and verify the heap at every poll
	under  string // a tool that runs the program's goal
}

func TestEveryWayGivesTheSameAnswers(t *testing.T) {
	end := *firstSeed + *count
	for first := *firstSeed; first < end; first += programsPerModule {
		compareWays(t, first, min(programsPerModule, end-first), compiler.Options{Verify: true})
	}
}

func TestAnswersAreTheSameWithEachPassOff(t *testing.T) {
	for i, pass := range compiler.OptionalPasses() {
		t.Run(pass, func(t *testing.T) {
			for first := *firstSeed; first < *firstSeed+max(*count/10, 1); first += programsPerModule {
				compareWays(t, first+uint64(i)*programsPerModule, programsPerModule, compiler.Options{Verify: true, Off: []string{pass}})
			}
		})
	}
}

func compareWays(t *testing.T, first, count uint64, options compiler.Options) {
	t.Helper()
	var programs []random.Program
	for seed := range count {
		programs = append(programs, random.New(first+seed))
	}
	ways := []way{{mode: plwasm.Emulate}, {mode: plwasm.Native}, {mode: plwasm.Native, stress: true}}
	if options.Off == nil {
		ways = slices.Insert(ways, 1, way{plwasm.Emulate, true, ""}, way{plwasm.Emulate, false, "profile_goal"}, way{plwasm.Emulate, false, "debugged"})
		ways = append(ways, way{plwasm.Native, false, "profile_goal"})
	}
	printed := run(t, programs, ways, options)
	want := printed[ways[0]]
	require.Contains(t, strings.Join(want, ""), "yes-", "no query succeeded")
	for w, got := range printed {
		for i, p := range programs {
			if want[i] != got[i] {
				assert.Equal(t, want[i], got[i], "%+v differs from the emulator for seed %d:\n%s", w, first+uint64(i), p.Text)
			}
		}
	}
}

func TestASeedAlwaysGivesTheSameProgram(t *testing.T) {
	first := random.New(7)
	assert.NotEqual(t, first.Text, random.New(8).Text)
	assert.Equal(t, first, random.New(7))
}

// run returns what each program prints in each way. The emulated ways come first.
func run(t *testing.T, programs []random.Program, ways []way, options compiler.Options) map[way][]string {
	t.Helper()
	var source, output strings.Builder
	source.WriteString(random.Driver)
	for _, p := range programs {
		source.WriteString(p.Text)
	}
	files := fstest.MapFS{"programs.pl": {Data: []byte(source.String())}}
	m, err := plwasm.Start(t.Context(), files, []string{"programs.pl"}, plwasm.Options{Mode: plwasm.Emulate, Host: host.Config{Stdout: &output}})
	require.NoError(t, err)
	defer func() { assert.NoError(t, m.Close()) }()

	printed, mode := map[way][]string{}, plwasm.Emulate
	for _, w := range ways {
		if w.mode != mode {
			mode = w.mode
			compile(t, m, options)
			requireMostNative(t, m, programs)
		}
		for _, p := range programs {
			output.Reset()
			ctx, cancel := context.WithTimeout(t.Context(), time.Minute)
			_, err := m.Once(ctx, fmt.Sprintf("'$gc_stress'(%t), %s(%s)", w.stress, w.under, p.Goal), nil)
			cancel()
			require.NoError(t, err, "%+v:\n%s", w, p.Text)
			printed[w] = append(printed[w], output.String())
		}
	}
	return printed
}

// compile moves a machine onto native code, as the mode Native does.
func compile(t *testing.T, m *host.Machine, options compiler.Options) {
	t.Helper()
	_, err := m.Once(t.Context(), "'$gc_stress'(false), '$prepare_snapshot'", nil)
	require.NoError(t, err)
	g := guest.Of(m)
	snapshot, err := g.Stop(guest.SameWorld)
	require.NoError(t, err)
	module, err := wasm.Decode(rtwasm.Runtime)
	require.NoError(t, err)
	_, err = compiler.Compile(module, snapshot, options)
	require.NoError(t, err)
	code, err := guest.Compile(t.Context(), module.Encode(wasm.EncodeOptions{}), guest.Options{Libraries: rtwasm.Libraries()})
	require.NoError(t, err)
	defer code.Release()
	require.NoError(t, g.Move(code, module.InitialMemory()))
	require.NoError(t, g.Start(guest.SameWorld))
}

func requireMostNative(t *testing.T, m *host.Machine, programs []random.Program) {
	t.Helper()
	var emulated []string
	for _, p := range programs {
		if _, err := m.Once(t.Context(), "'$pred_info'(user:Goal, _, native, _, _)", host.Vars{"Goal": p.Goal}); err != nil {
			emulated = append(emulated, p.Goal)
		}
	}
	// A few programs in a hundred have a clause that is too large to be compiled.
	require.LessOrEqual(t, len(emulated), 1+len(programs)/5, "%v are not native", emulated)
}
