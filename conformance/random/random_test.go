package random_test

import (
	"context"
	"flag"
	"fmt"
	"maps"
	"strings"
	"testing"
	"testing/fstest"
	"time"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/plwasm/plwasm"
	"github.com/plwasm/plwasm/conformance/random"
	"github.com/plwasm/plwasm/host"
)

var (
	firstSeed = flag.Uint64("seed", 0, "the seed of the first program")
	count     = flag.Uint64("programs", 210, "how many programs to try")
)

// programsPerModule spreads the cost of compiling a module. So many are still small enough for every optimisation.
const programsPerModule = 70

// A way is one of the ways to run a program, all of which must print the same.
type way struct {
	mode   plwasm.Mode
	stress bool   // collect and verify the heap at every poll
	under  string // a tool that runs the program's goal
}

func TestEveryWayGivesTheSameAnswers(t *testing.T) {
	end := *firstSeed + *count
	for first := *firstSeed; first < end; first += programsPerModule {
		var programs []random.Program
		for seed := first; seed < min(first+programsPerModule, end); seed++ {
			programs = append(programs, random.New(seed))
		}
		printed := run(t, programs, plwasm.Emulate)
		maps.Copy(printed, run(t, programs, plwasm.Native))
		want := printed[way{mode: plwasm.Emulate}]
		require.Contains(t, strings.Join(want, ""), "yes-", "no query succeeded")
		for w, got := range printed {
			for i, p := range programs {
				if want[i] != got[i] {
					assert.Equal(t, want[i], got[i], "%+v differs from the emulator; -seed %d -programs 1 repeats it:\n%s", w, first+uint64(i), p.Text)
				}
			}
		}
	}
}

func TestASeedAlwaysGivesTheSameProgram(t *testing.T) {
	first := random.New(7)
	assert.NotEqual(t, first.Text, random.New(8).Text)
	assert.Equal(t, first, random.New(7))
}

// run returns what each program prints in one mode, plainly, under stress and under the tools.
func run(t *testing.T, programs []random.Program, mode plwasm.Mode) map[way][]string {
	t.Helper()
	var source, output strings.Builder
	source.WriteString(random.Driver)
	for _, p := range programs {
		source.WriteString(p.Text)
	}
	files := fstest.MapFS{"programs.pl": {Data: []byte(source.String())}}
	m, err := plwasm.Start(t.Context(), files, []string{"programs.pl"}, plwasm.Options{Mode: mode, Host: host.Config{Stdout: &output}})
	require.NoError(t, err)
	defer func() { assert.NoError(t, m.Close()) }()

	var inOtherMode []string
	for _, p := range programs {
		_, err := m.Once(t.Context(), "'$pred_info'(user:Goal, _, Kind, _, _)",
			host.Vars{"Goal": p.Goal, "Kind": map[plwasm.Mode]string{plwasm.Native: "native", plwasm.Emulate: "emulated"}[mode]})
		if err != nil {
			inOtherMode = append(inOtherMode, p.Goal)
		}
	}
	// A few programs in a hundred have a clause that is too large to be compiled.
	allowed := map[plwasm.Mode]int{plwasm.Native: len(programs) / 10}[mode]
	require.LessOrEqual(t, len(inOtherMode), allowed, "%v do not run in mode %s", inOtherMode, mode)

	ways := []way{{mode: mode}, {mode: mode, stress: true}, {mode: mode, under: "profile_goal"}}
	if mode == plwasm.Emulate {
		ways = append(ways, way{mode: mode, under: "debugged"})
	}
	printed := map[way][]string{}
	for _, w := range ways {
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
