// Command compiler is the playground's compiler, which is built for WASI and runs
// in the page. It reads /runtime.wasm and /snapshot, and writes /program.sam,
// /program.wat and /program.wasm.
package main

import (
	"errors"
	"fmt"
	"os"

	"github.com/plwasm/plwasm/internal/link"
)

func main() {
	if err := compile(); err != nil {
		fmt.Fprintln(os.Stderr, err)
		os.Exit(1)
	}
}

func compile() error {
	runtime, runtimeErr := os.ReadFile("/runtime.wasm")
	snapshot, snapshotErr := os.ReadFile("/snapshot")
	if err := errors.Join(runtimeErr, snapshotErr); err != nil {
		return err
	}
	program, err := link.New(runtime, snapshot, link.Options{KeepSAM: true})
	if err != nil {
		return err
	}
	const mode = 0o644
	return errors.Join(
		os.WriteFile("/program.sam", []byte(program.SAM()), mode),
		os.WriteFile("/program.wat", []byte(program.WAT()), mode),
		os.WriteFile("/program.wasm", program.Finish(), mode),
	)
}
