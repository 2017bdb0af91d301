package main

import (
	"context"
	"fmt"
	"os"
	"path/filepath"
)

// npmPackage is a rival that runs on Node.
type npmPackage struct {
	version  string
	launcher string   // consults the text in program, and runs bench_main
	download []string // what a page must fetch
}

var packages = map[string]npmPackage{
	"swipl-wasm": {
		version: "8.0.5",
		launcher: `
			const swipl = await (await import(folder + '/dist/index.js')).default({ arguments: ['-q', '-O'] });
			swipl.FS.writeFile('/main.pl', program);
			swipl.prolog.query("consult('/main.pl'), bench_main").once();`,
		download: []string{"dist/swipl/swipl-web.js", "dist/swipl/swipl-web.wasm", "dist/swipl/swipl-web.data"},
	},
	"trealla": {
		version: "0.17.10",
		launcher: `
			const { load, Prolog } = await import(folder + '/trealla.js');
			await load();
			const prolog = new Prolog();
			await prolog.consultText(program + ':- set_prolog_flag(double_quotes, chars).\n'); // as its queries need
			process.stdout.write((await prolog.queryOnce('bench_main.', { autoyield: 0 })).stdout ?? '');`,
		download: []string{"trealla.js"},
	},
}

const launcherStart = `
	import { readFileSync } from 'node:fs';
	import { pathToFileURL } from 'node:url';
	const folder = pathToFileURL(process.argv[1]).href, program = readFileSync(process.argv[2], 'utf8');`

// install returns the folder of a package, which it keeps in the user's cache.
func (b *bench) install(ctx context.Context, name string) (string, error) {
	cache, err := os.UserCacheDir()
	if err != nil {
		return "", err
	}
	release := name + "@" + packages[name].version
	prefix := filepath.Join(cache, "plwasm-bench", release)
	folder := filepath.Join(prefix, "node_modules", name)
	if _, err := os.Stat(folder); err == nil {
		return folder, nil
	}
	if _, err := b.execute(ctx, patience, []string{"npm", "install", "--ignore-scripts", "--no-audit", "--prefix", prefix, release}); err != nil {
		return "", fmt.Errorf("installing %s: %w", release, err)
	}
	return folder, nil
}

func (b *bench) packageCommand(ctx context.Context, name string) ([]string, error) {
	folder, err := b.install(ctx, name)
	return []string{"node", "--no-warnings", "--input-type=module", "--eval", launcherStart + packages[name].launcher, "--", folder, mainFile}, err
}
