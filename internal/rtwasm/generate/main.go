// Command generate makes runtime.wasm from the kernel and the Prolog libraries.
// Run it in the folder that holds them. The same sources give the same bytes.
package main

import (
	"bytes"
	"context"
	"errors"
	"flag"
	"fmt"
	"os"
	"path/filepath"
	"slices"

	"github.com/plwasm/plwasm/internal/compiler"
	"github.com/plwasm/plwasm/internal/compiler/image"
	"github.com/plwasm/plwasm/internal/engine"
	"github.com/plwasm/plwasm/internal/guest"
	"github.com/plwasm/plwasm/internal/link"
	"github.com/plwasm/plwasm/internal/rtwasm/layout"
	"github.com/plwasm/plwasm/internal/rtwasm/wire"
	"github.com/plwasm/plwasm/internal/wasihost"
	"github.com/plwasm/plwasm/internal/wasmgen/translate"
	"github.com/plwasm/plwasm/internal/wasmgen/wasm"
	"github.com/plwasm/plwasm/term"
)

const output = "runtime.wasm"

var (
	unoptimised = flag.Bool("unoptimised", false, "turn the translator's optimiser off")
	cacheDir    = flag.String("cache", "", "keep the compiled kernel in this `folder`")
)

func main() {
	flag.Parse()
	if err := run(); err != nil {
		fmt.Fprintln(os.Stderr, "generate:", err)
		os.Exit(1)
	}
}

func run() error {
	runtime, err := generate()
	if err != nil {
		return err
	}
	return os.WriteFile(output, runtime, 0o644)
}

func generate() ([]byte, error) {
	options := translate.Options{
		StaticBase: uint32(layout.StaticAddr), SmallRoom: uint32(layout.ShadowStackAddr - layout.StaticAddr),
		ShadowStackSize: layout.ShadowStackSize, Unoptimised: *unoptimised,
	}
	module, _, err := translate.Translate(filepath.Join("kernel", "main"), options)
	if err != nil {
		return nil, err
	}
	module.OutlineBulkMemory()
	// The halves of the emulator call each other for every clause.
	if err := fuse(module, "emulator.run", "emulator.tryClause"); err != nil {
		return nil, err
	}
	module.SetCustom(wire.Section, []byte{wire.Version})
	snapshot, err := boot(module.Encode(wasm.EncodeOptions{Names: true}))
	if err != nil {
		return nil, err
	}
	image.Root(snapshot).KernelSlots = uint32(len(module.Table))
	if _, err := compiler.Compile(module, snapshot, compiler.Options{}); err != nil {
		return nil, err
	}
	dropExports(module, "init", "plwasm_bootstrap")
	return module.Encode(wasm.EncodeOptions{Names: true, Mentions: true, SpareSlots: layout.SpareSlots, Checksum: true}), nil
}

// fuse puts a copy of callee in caller, and exports caller as it was.
func fuse(module *wasm.Module, caller, callee string) error {
	var parts [2]wasm.Fusion
	for i, name := range []string{caller, callee} {
		at := slices.IndexFunc(module.Funcs, func(f wasm.Func) bool { return f.Name == name })
		if at < 0 {
			return fmt.Errorf("the kernel has no function %s", name)
		}
		parts[i].Index = uint32(len(module.Imports) + at)
	}
	parts[0].Callees = []*wasm.Fusion{&parts[1]}
	unfused := *module.Func(parts[0].Index)
	unfused.Body = slices.Clone(unfused.Body)
	module.Exports = append(module.Exports, wasm.Export{Name: link.Unfused, Kind: wasm.ExportFunc, Index: module.AddFunc(unfused)})
	*module.Func(parts[0].Index) = module.Fuse(&parts[0])
	return nil
}

// dropExports also drops the code and the data that only they used.
func dropExports(module *wasm.Module, names ...string) {
	module.Exports = slices.DeleteFunc(module.Exports, func(e wasm.Export) bool { return slices.Contains(names, e.Name) })
	mentions, memory := module.AllMentions(), module.InitialMemory()
	module.RemoveDeadCode()
	module.ClearDeadData(memory, mentions)
	module.SetMemory(memory)
}

// boot runs the bare kernel until it has loaded the libraries, and returns its memory.
func boot(kernel []byte) ([]byte, error) {
	code, err := guest.Compile(context.Background(), kernel, guest.Options{Options: engine.Options{CacheDir: *cacheDir}})
	if err != nil {
		return nil, err
	}
	defer code.Release()
	libraries, err := minified(os.DirFS(filepath.Join("lib", "library")))
	if err != nil {
		return nil, err
	}
	standard, optional := splitLibraries(libraries)
	grants := wasihost.Grants{Stdout: os.Stderr, Stderr: os.Stderr, Mounts: []wasihost.Mount{
		{Name: "/standard", Folder: wasihost.ReadOnly(standard)},
		{Name: "/optional", Folder: wasihost.ReadOnly(optional)},
		{Name: "/system", Folder: wasihost.ReadOnly(os.DirFS(filepath.Join("lib", "system")))},
	}}
	g, err := guest.New(code, wasihost.New(grants), 0, nil)
	if err != nil {
		return nil, err
	}
	defer g.Close()
	g.System.Repeatable = true
	for _, step := range []func(*guest.Guest) error{initialise, bootstrap, loadLibraries} {
		if err := step(g); err != nil {
			return nil, err
		}
	}
	snapshot, err := g.Stop(guest.NewWorld)
	return bytes.Clone(snapshot), err
}

func initialise(g *guest.Guest) error {
	if _, err := g.Instance.Func("init", 0)(0, 0); err != nil {
		return err
	}
	return g.Start(guest.NewWorld)
}

// bootstrap stores the clauses of lib/system, among which is the loader.
func bootstrap(g *guest.Guest) error {
	files, err := filepath.Glob(filepath.Join("lib", "system", "*.pl"))
	if err != nil {
		return err
	}
	for _, file := range files {
		if err := bootstrapFile(g, file); err != nil {
			return fmt.Errorf("%s: %w", file, err)
		}
	}
	if _, err := g.Stop(guest.SameWorld); err != nil {
		return err
	}
	return g.Start(guest.SameWorld)
}

func bootstrapFile(g *guest.Guest, file string) error {
	text, err := os.ReadFile(file)
	if err != nil {
		return err
	}
	if err := g.Post(text); err != nil {
		return err
	}
	line, err := g.Instance.Func("plwasm_bootstrap", 1)(uint32(len(text)), 0)
	if err != nil || line == 0 {
		return err
	}
	ball, err := g.Collect()
	return errors.Join(fmt.Errorf("line %d: %s", line, ball), err)
}

// loadLibraries runs '$boot'. The libraries must load without so much as a warning.
func loadLibraries(g *guest.Guest) error {
	task := term.New("goal", term.Atom("$boot"), term.List{})
	reply, err := g.Exchange(wire.Solve, term.New("solve", task, term.Atom("once"), term.Int(0)), nil)
	var problems []error
	for err == nil && reply.Kind == wire.Diagnostic {
		problems = append(problems, errors.New(reply.Term.String()))
		reply, err = g.Exchange(wire.Succeed, term.List{}, nil)
	}
	if err == nil && reply.Kind != wire.Last {
		err = fmt.Errorf("'$boot' ended with a reply of kind %d: %v", reply.Kind, reply.Term)
	}
	return errors.Join(append(problems, err)...)
}
