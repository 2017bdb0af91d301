// Package conformance runs Prolog programs in every mode and on every engine,
// and compares what they print with what they should.
package conformance

import (
	"context"
	"os/exec"
)

const nodeLauncher = `
import { readFileSync } from 'node:fs';
import { WASI } from 'node:wasi';
const args = process.argv.slice(1);
const wasi = new WASI({ version: 'preview1', args, preopens: { '.': '.' }, returnOnExit: true });
const { instance } = await WebAssembly.instantiate(readFileSync(args[0]), wasi.getImportObject());
process.exitCode = wasi.start(instance);`

// NodeCommand returns the command that runs a built module on Node's own WASI
// host. The module sees the command's working directory.
func NodeCommand(ctx context.Context, module string, args ...string) *exec.Cmd {
	// Node 20 can crash when a WASI call from optimised code collects garbage.
	flags := []string{"--no-warnings", "--no-turbo-fast-api-calls", "--input-type=module", "--eval", nodeLauncher, "--", module}
	return exec.CommandContext(ctx, "node", append(flags, args...)...)
}
