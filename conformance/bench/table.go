package main

import (
	"fmt"
	"math"
	"strconv"
	"strings"
)

// table holds the figures of one group, and prints them as they come. NaN is a gap.
type table struct {
	group, caption string
	columns        []string
	names          []string
	figures        [][]float64
	means          []float64 // of all columns but the first, if they were taken
}

func (b *bench) newTable(group, caption string, columns ...string) *table {
	t := &table{group: group, caption: caption, columns: columns}
	b.tables = append(b.tables, t)
	fmt.Printf("\n%s. %s\n", group, caption)
	printLine("", columns)
	return t
}

func printLine(name string, cells []string) {
	line := fmt.Sprintf("%-36s", name)
	for _, cell := range cells {
		line += fmt.Sprintf("%11s", cell)
	}
	fmt.Println(line)
}

func (t *table) add(name string, first float64, rest ...float64) {
	t.names, t.figures = append(t.names, name), append(t.figures, append([]float64{first}, rest...))
	printLine(name, t.cells(len(t.names)-1))
}

// addMeans ends the table with geometric means.
func (t *table) addMeans() {
	for column := 1; column < len(t.columns); column++ {
		var figures []float64
		for _, row := range t.figures {
			figures = append(figures, row[column])
		}
		t.means = append(t.means, geometricMean(figures))
	}
	t.add("geometric mean", math.NaN(), t.means...)
}

func (t *table) cells(row int) (cells []string) {
	for _, figure := range t.figures[row] {
		cells = append(cells, formatFigure(figure))
	}
	return cells
}

func formatFigure(figure float64) string {
	switch {
	case math.IsNaN(figure):
		return ""
	case figure >= 100:
		return strconv.FormatFloat(figure, 'f', 0, 64)
	case figure >= 10:
		return strconv.FormatFloat(figure, 'f', 1, 64)
	}
	return strconv.FormatFloat(figure, 'f', 2, 64)
}

func (t *table) markdown() string {
	var text strings.Builder
	fmt.Fprintf(&text, "### %s\n\n%s.\n\n", t.group, t.caption)
	fmt.Fprintf(&text, "| | %s |\n|---|%s\n", strings.Join(t.columns, " | "), strings.Repeat("--:|", len(t.columns)))
	for row, name := range t.names {
		fmt.Fprintf(&text, "| %s | %s |\n", name, strings.Join(t.cells(row), " | "))
	}
	return text.String()
}
