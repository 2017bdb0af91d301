package conformance_test

import (
	"fmt"
	"maps"
	"math/rand/v2"
	"strings"
	"testing"
	"testing/fstest"

	"github.com/stretchr/testify/require"

	"github.com/plwasm/plwasm"
)

const (
	relationCount = 4
	vertexCount   = 6
)

// relations defines relations between vertices, whose tuples have a cost, by
// facts and by rules that join two of them, in any pattern of recursion.
type relations struct {
	facts map[tuple]int
	joins [][3]int // the relation defined, and the two that it joins
}

type tuple struct{ relation, from, to int }

func randomRelations(seed uint64) relations {
	random := rand.New(rand.NewPCG(seed, 0))
	s := relations{facts: map[tuple]int{}}
	for range 4 + random.IntN(8) {
		s.facts[tuple{random.IntN(relationCount), random.IntN(vertexCount), random.IntN(vertexCount)}] = 1 + random.IntN(9)
	}
	for range 2 + random.IntN(6) {
		s.joins = append(s.joins, [3]int{random.IntN(relationCount), random.IntN(relationCount), random.IntN(relationCount)})
	}
	return s
}

// source defines holds/3, and cost/4 with the least cost. Facts come last, so
// that the first calls find empty tables.
func (s relations) source() string {
	var rules, facts strings.Builder
	for _, j := range s.joins {
		fmt.Fprintf(&rules, "holds(%d, X, Y) :- holds(%d, X, Z), holds(%d, Z, Y).\n", j[0], j[1], j[2])
		fmt.Fprintf(&rules, "cost(%d, X, Y, C) :- cost(%d, X, Z, A), cost(%d, Z, Y, B), C is A+B.\n", j[0], j[1], j[2])
	}
	for _, m := range everyTuple() {
		if cost, ok := s.facts[m]; ok {
			fmt.Fprintf(&facts, "holds(%d, %d, %d).\ncost(%[1]d, %d, %d, %d).\n", m.relation, m.from, m.to, cost)
		}
	}
	return ":- table holds/3, cost(_, _, _, min).\n" + rules.String() + facts.String()
}

func everyTuple() (all []tuple) {
	for i := range relationCount * vertexCount * vertexCount {
		all = append(all, tuple{i / vertexCount / vertexCount, i / vertexCount % vertexCount, i % vertexCount})
	}
	return all
}

// fixpoint returns the least cost of every tuple.
func (s relations) fixpoint() map[tuple]int {
	costs := maps.Clone(s.facts)
	for changed := true; changed; {
		changed = false
		for _, j := range s.joins {
			for left, a := range costs {
				for to := range vertexCount {
					b, joins := costs[tuple{j[2], left.to, to}]
					joined := tuple{j[0], left.from, to}
					if old, known := costs[joined]; left.relation == j[1] && joins && (!known || a+b < old) {
						costs[joined], changed = a+b, true
					}
				}
			}
		}
	}
	return costs
}

func TestTablesHoldTheFixpoint(t *testing.T) {
	m, err := plwasm.Start(t.Context(), fstest.MapFS{}, nil, plwasm.Options{Mode: plwasm.Emulate})
	require.NoError(t, err)
	defer func() { require.NoError(t, m.Close()) }()

	for seed := range uint64(150) {
		s := randomRelations(seed)
		require.NoError(t, m.Consult(t.Context(), "system.pl", strings.NewReader(s.source())))
		// Which arguments are bound decides which tables there are, and which one leads.
		for _, binding := range []string{"true", "between(0, 3, R)", "between(0, 3, R), between(0, 5, X)", "between(0, 5, Y)"} {
			found := map[tuple]int{}
			query := "abolish_all_tables, " + binding + ", holds(R, X, Y), cost(R, X, Y, C)"
			for solution, err := range m.Query(t.Context(), query, nil) {
				require.NoError(t, err)
				var row struct{ R, X, Y, C int }
				require.NoError(t, solution.Scan(&row))
				require.NotContains(t, found, tuple{row.R, row.X, row.Y}, "an answer came twice")
				found[tuple{row.R, row.X, row.Y}] = row.C
			}
			require.Equal(t, s.fixpoint(), found, "%s\n?- %s.", s.source(), query)
		}
	}
}
