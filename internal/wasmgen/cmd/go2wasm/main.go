// Command go2wasm translates a program in the Go subset of docs/kernel-subset.md.
//
//	go2wasm [-o FILE] [-wat] DIR    translate the package in DIR
//	go2wasm -check DIR...           report all that leaves the subset, reachable or not
package main

import (
	"errors"
	"flag"
	"fmt"
	"os"

	"github.com/plwasm/plwasm/internal/wasmgen/translate"
	"github.com/plwasm/plwasm/internal/wasmgen/wasm"
)

func main() {
	if err := run(); err != nil {
		fmt.Fprintln(os.Stderr, err)
		os.Exit(1)
	}
}

func run() error {
	output := flag.String("o", "", "write the module to this `file`")
	text := flag.Bool("wat", false, "print the module as text")
	check := flag.Bool("check", false, "check every function of the packages, and write nothing")
	base := flag.Uint("base", 0, "the lowest `address` of static memory")
	unoptimised := flag.Bool("unoptimised", false, "turn the optimiser off")
	flag.Parse()
	if *check && flag.NArg() > 0 {
		return translate.Check(flag.Args()...)
	}
	if flag.NArg() != 1 {
		return errors.New("usage: go2wasm [-o FILE] [-wat] DIR, or go2wasm -check DIR [DIR ...]")
	}
	module, _, err := translate.Translate(flag.Arg(0), translate.Options{StaticBase: uint32(*base), Unoptimised: *unoptimised})
	if err != nil {
		return err
	}
	if *text {
		fmt.Print(module.Text())
	}
	if *output == "" {
		return nil
	}
	return os.WriteFile(*output, module.Encode(wasm.EncodeOptions{Names: true}), 0o644)
}
