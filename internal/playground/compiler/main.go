// Command compiler is the playground's compiler, which is built for WASI and runs
// in the page. With no arguments it builds a program, and with some it compiles a
// batch for a running machine.
package main

import (
	"errors"
	"fmt"
	"os"

	"github.com/plwasm/plwasm/internal/link"
)

const mode = 0o644

func main() {
	compile := buildProgram
	if len(os.Args) > 1 {
		compile = compileBatch
	}
	if err := compile(); err != nil {
		fmt.Fprintln(os.Stderr, err)
		os.Exit(1)
	}
}

// buildProgram reads /runtime.wasm and /snapshot, and writes /program.sam, /program.wat and /program.wasm.
func buildProgram() error {
	runtime, runtimeErr := os.ReadFile("/runtime.wasm")
	snapshot, snapshotErr := os.ReadFile("/snapshot")
	if err := errors.Join(runtimeErr, snapshotErr); err != nil {
		return err
	}
	program, err := link.New(runtime, snapshot, link.Options{KeepSAM: true})
	if err != nil {
		return err
	}
	return errors.Join(
		os.WriteFile("/program.sam", []byte(program.SAM()), mode),
		os.WriteFile("/program.wat", []byte(program.WAT()), mode),
		os.WriteFile("/program.wasm", program.Finish(), mode),
	)
}
