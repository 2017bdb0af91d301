package main

import (
	"bufio"
	"context"
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"slices"
	"strings"
	"time"

	"github.com/plwasm/plwasm/conformance"
)

// The ways to run plwasm, and the other Prologs.
var (
	engines = []string{"wazero", "wasmtime", "v8", "portable", "emulate"}
	rivals  = []string{"gplc", "swipl-wasm", "trealla"}
)

func isRival(system string) bool { return slices.Contains(rivals, system) }

const (
	mainFile   = "main.pl"
	moduleFile = "main.wasm"
	patience   = 5 * time.Minute
)

// patienceWith gives up sooner on a rival, whose failure leaves only a gap in the table.
func patienceWith(system string) time.Duration {
	if isRival(system) {
		return 20 * time.Second
	}
	return patience
}

// findBinary builds plwasm from this checkout, unless the user named one.
func (b *bench) findBinary(ctx context.Context) (err error) {
	if b.plwasm != "" {
		if b.plwasm, err = exec.LookPath(b.plwasm); err == nil {
			b.plwasm, err = filepath.Abs(b.plwasm)
		}
		return err
	}
	b.plwasm = filepath.Join(b.folder, "plwasm")
	tags := ""
	if slices.Contains(b.systems, "wasmtime") {
		tags = "wasmtime"
	}
	build := exec.CommandContext(ctx, "go", "build", "-tags", tags, "-o", b.plwasm, "github.com/plwasm/plwasm/cmd/plwasm")
	if output, err := build.CombinedOutput(); err != nil {
		return fmt.Errorf("building plwasm: %w\n%s", err, output)
	}
	return nil
}

// prepare writes a job's source, compiles it if the system does, and returns the command that runs it.
func (b *bench) prepare(ctx context.Context, j job, system string) ([]string, error) {
	if err := b.write(j, system); err != nil {
		return nil, err
	}
	run := []string{b.plwasm, "run", "--engine", system, "--dir", ".", moduleFile}
	switch system {
	case "swipl":
		return []string{"swipl", "-O", "-q", "--stack-limit=2g", "-g", "bench_main", "-t", "halt(0)", mainFile}, nil
	case "emulate", "auto":
		return []string{b.plwasm, "run", "--mode", system, "-g", "bench_main", mainFile}, nil
	case "swipl-wasm", "trealla":
		return b.packageCommand(ctx, system)
	case "gplc":
		run = []string{"./main"}
	case "portable":
		run = []string{b.plwasm, "run", "--dir", ".", moduleFile}
	case "v8":
		run = conformance.NodeCommand(ctx, moduleFile).Args
	}
	if _, err := b.execute(ctx, patience, b.compiler(system)); err != nil {
		return nil, fmt.Errorf("compiling %s for %s: %w", j.name, system, err)
	}
	return run, nil
}

func (b *bench) write(j job, system string) error {
	if system == "gplc" {
		j.source += "\n:- initialization((bench_main, halt)).\n"
	}
	return os.WriteFile(filepath.Join(b.folder, mainFile), []byte(j.source), 0o600)
}

func (b *bench) compiler(system string) []string {
	if system == "gplc" {
		return []string{"gplc", "--no-top-level", "-o", "main", mainFile}
	}
	return []string{b.plwasm, "build", fmt.Sprint("--portable=", system == "portable"), "-g", "bench_main", "-o", moduleFile, mainFile}
}

func (b *bench) command(ctx context.Context, words []string) *exec.Cmd {
	command := exec.CommandContext(ctx, words[0], words[1:]...)
	command.Dir = b.folder
	return command
}

func (b *bench) execute(ctx context.Context, limit time.Duration, words []string) (string, error) {
	ctx, cancel := context.WithTimeout(ctx, limit)
	defer cancel()
	var complaints strings.Builder
	command := b.command(ctx, words)
	command.Stderr = &complaints
	output, err := command.Output()
	if err != nil {
		return "", fmt.Errorf("%w\n%.1000s", err, complaints.String())
	}
	return string(output), nil
}

// interrupt returns the milliseconds from Ctrl-C until a job says that it has stopped.
func (b *bench) interrupt(ctx context.Context, j job, system string) (float64, error) {
	words, err := b.prepare(ctx, j, system)
	if err != nil {
		return 0, err
	}
	ctx, cancel := context.WithTimeout(ctx, patience)
	defer cancel()
	command := b.command(ctx, words)
	output, err := command.StdoutPipe()
	if err != nil {
		return 0, err
	}
	if err := command.Start(); err != nil {
		return 0, err
	}
	defer func() { _ = command.Wait() }() // an interrupted run exits with 130
	lines := bufio.NewScanner(output)
	if !lines.Scan() {
		return 0, fmt.Errorf("%s on %s did not get ready", j.name, system)
	}
	time.Sleep(500 * time.Millisecond)
	sent := time.Now()
	if err := command.Process.Signal(os.Interrupt); err != nil {
		return 0, err
	}
	if !lines.Scan() {
		return 0, fmt.Errorf("%s on %s ended without its cleanup", j.name, system)
	}
	return time.Since(sent).Seconds() * 1000, nil
}
