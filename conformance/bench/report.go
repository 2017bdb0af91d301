package main

import (
	"context"
	"fmt"
	"math"
	"os"
	"path/filepath"
	"regexp"
	"runtime"
	"slices"
	"strings"
)

// A page holds its figures between these lines.
const (
	figuresStart = "<!-- The figures are written by `just bench-report`. -->\n"
	figuresEnd   = "<!-- End of the figures. -->\n"
)

func readPage(path string) (before, after string, err error) {
	page, err := os.ReadFile(path)
	if err != nil {
		return "", "", err
	}
	before, rest, _ := strings.Cut(string(page), figuresStart)
	if _, after, found := strings.Cut(rest, figuresEnd); found {
		return before, after, nil
	}
	return "", "", fmt.Errorf("%s has no place for figures: it needs the lines\n%s%s", path, figuresStart, figuresEnd)
}

func (b *bench) writeReport(ctx context.Context) error {
	before, after, err := readPage(b.report)
	if err != nil {
		return err
	}
	chartFile := strings.TrimSuffix(b.report, filepath.Ext(b.report)) + ".svg"
	if err := os.WriteFile(chartFile, []byte(chart(b.tables)), 0o644); err != nil {
		return err
	}
	parts := []string{
		fmt.Sprintf("\n![Mean speeds, as multiples of swipl -O](%s)\n", filepath.Base(chartFile)),
		b.conditions(ctx),
	}
	for _, t := range b.tables {
		parts = append(parts, t.markdown())
	}
	return os.WriteFile(b.report, []byte(before+figuresStart+strings.Join(parts, "\n")+"\n"+figuresEnd+after), 0o644)
}

var (
	processorName = regexp.MustCompile(`model name\s*: (.*)`)
	versionNumber = regexp.MustCompile(`\d+(\.\d+)+`)
)

// conditions names the hardware, and the versions of the other systems.
func (b *bench) conditions(ctx context.Context) string {
	processor := runtime.GOARCH
	if info, err := os.ReadFile("/proc/cpuinfo"); err == nil && processorName.Match(info) {
		processor = string(processorName.FindSubmatch(info)[1])
	}
	var versions []string
	for _, tool := range []string{"swipl", "gplc", "node"} {
		if output, err := b.command(ctx, []string{tool, "--version"}).CombinedOutput(); err == nil {
			versions = append(versions, tool+" "+string(versionNumber.Find(output)))
		}
	}
	for _, name := range b.systems {
		if p, ok := packages[name]; ok {
			versions = append(versions, name+" "+p.version)
		}
	}
	return fmt.Sprintf("Measured in one run on %s (%s, %d cores), with\n%s.\n", runtime.GOOS, processor, runtime.NumCPU(), strings.Join(versions, ", "))
}

// chart draws a bar for each mean, as SVG.
func chart(tables []*table) string {
	const left, barsWidth, width, line = 140.0, 440.0, 640, 22
	tables = slices.DeleteFunc(slices.Clone(tables), func(t *table) bool { return t.means == nil })
	longest := 1.0
	for _, t := range tables {
		for _, mean := range t.means {
			if mean > longest {
				longest = mean
			}
		}
	}
	var shapes strings.Builder
	y := 0
	bar := func(name string, speed float64, colour string) {
		y += line
		length := speed / longest * barsWidth
		fmt.Fprintf(&shapes, `<text x="%g" y="%d" text-anchor="end">%s</text>`, left-8, y, name)
		fmt.Fprintf(&shapes, `<rect x="%g" y="%d" width="%.1f" height="16" fill="%s"/>`, left, y-13, length, colour)
		fmt.Fprintf(&shapes, `<text x="%.1f" y="%d">%s</text>`+"\n", left+length+6, y, formatFigure(speed))
	}
	const ownColour, rivalColour = "#2563eb", "#9ca3af"
	for _, t := range tables {
		y += line + 8
		fmt.Fprintf(&shapes, `<text x="12" y="%d" font-weight="bold">The %s set: speed as a multiple of swipl -O</text>`+"\n", y, t.group)
		for i, system := range t.columns[1:] {
			switch {
			case math.IsNaN(t.means[i]):
			case isRival(system):
				bar(system, t.means[i], rivalColour)
			default:
				bar("plwasm, "+system, t.means[i], ownColour)
			}
		}
		bar("swipl -O", 1, rivalColour)
	}
	return fmt.Sprintf(`<svg xmlns="http://www.w3.org/2000/svg" width="%d" height="%d" font-family="sans-serif" font-size="13">
<rect width="100%%" height="100%%" fill="white"/>
%s</svg>
`, width, y+line, shapes.String())
}
