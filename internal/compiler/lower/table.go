package lower

import (
	"fmt"
	"slices"

	"github.com/plwasm/plwasm/internal/compiler/image"
	"github.com/plwasm/plwasm/internal/compiler/sam"
	"github.com/plwasm/plwasm/internal/rtwasm/layout"
)

// A table of constants is enumerated as data, by one alternative. Its choice
// point keeps the number of cells that are left:
//
//	size(a, 1).     ...                restore
//	size(b, 2).     clause 2, b, 2     step to the next row; if it is the last, pop
//	...             clause 1, a, 1     unify a1 and a2 with its cells

func isTable(clauses []*clause) bool {
	return !slices.ContainsFunc(clauses, func(c *clause) bool {
		return len(c.Code) > 1 || c.Head.Cells > len(c.Head.Args) || slices.ContainsFunc(c.Head.Args, (*image.Term).IsVar)
	})
}

// enumerate leaves for the first row of a table.
func (g *generator) enumerate(rows []*clause) {
	name := fmt.Sprintf("%v rows from %d", g.Pred, rows[0].number)
	if g.retries[name] == nil {
		g.retries[name] = sam.NewFunction(name, sam.Retry)
		g.pending[g.retries[name]] = func(g *generator) { g.nextRow(tableOf(rows)) }
	}
	cells := g.constant(layout.Int(int64(len(rows) * (1 + len(g.args)))))
	g.pushChoice(g.retries[name].Ref(), g.Get(sam.CP), g.mark(), append(slices.Clone(g.args), cells))
	g.Execute(g.retries[name])
}

func tableOf(rows []*clause) sam.Value {
	var cells []layout.Word
	for _, c := range slices.Backward(rows) {
		cells = append(cells, layout.Word(c.Addr))
		for _, t := range c.Head.Args {
			cells = append(cells, t.Word)
		}
	}
	return sam.Value{Form: sam.CellsAddress, Type: sam.Short, Name: "rows", Cells: &cells}
}

// nextRow makes the alternative for rows that lie at table, the last first.
func (g *generator) nextRow(table sam.Value) {
	arity, more := int(g.Pred.Arity), g.NewLabel()
	choice := g.restoreState(arity + 1)
	left := g.Compute(g.args[arity], sam.Step, sam.Long(-int64(arity+1)<<layout.TagBits))
	g.args = g.args[:arity]
	g.Store(choice, uintptr(sizeOfChoice(arity)), left)
	g.Set(sam.HB, g.heap())
	g.Branch(left, sam.NotEqual, g.constant(layout.Int(0)), more)
	g.cutTo(g.Compute(choice, sam.Add, sam.Small(sizeOfChoice(arity+1))))
	g.Place(more)

	// A count of cells, but for its tag, is a count of bytes.
	row := g.Compute(g.Compute(g.Convert(sam.Narrow, left), sam.Subtract, sam.Small(layout.TagInt)), sam.Add, table)
	values := make([]sam.Value, arity)
	for i := range slices.Backward(values) {
		values[i] = g.Load(sam.Word, row, uintptr(i+1)*layout.CellSize)
	}
	g.decline = g.aside(func() {
		g.Set(sam.Site, g.Load(sam.Short, row, 0))
		g.call(sam.EmulateLastClause, g.args)
	})
	for i, value := range values {
		unbound := g.NewLabel()
		arg := g.deref(sam.Deref, g.args[i], unbound)
		g.either(func() { g.Branch(arg, sam.NotEqual, value, g.failed) }, unbound, func() { g.bind(arg, value, false) })
	}
	g.Jump(g.exit)
}
