// Command generate writes the parts of the playground that come from Go: the
// compiler and the predicates' documentation. It runs in the folder above its own.
package main

import (
	"bytes"
	"compress/gzip"
	"encoding/json"
	"errors"
	"log"
	"os"
	"os/exec"
	"path/filepath"

	"github.com/plwasm/plwasm/internal/reference"
)

func main() {
	log.SetFlags(0)
	for name, produce := range map[string]func() ([]byte, error){
		"compiler.wasm.gz":   buildCompiler,
		"predicates.json.gz": describePredicates,
	} {
		contents, err := produce()
		if err == nil {
			err = writeCompressed(filepath.Join("site", name), contents)
		}
		if err != nil {
			log.Fatalf("%s: %v", name, err)
		}
	}
}

func buildCompiler() ([]byte, error) {
	dir, err := os.MkdirTemp("", "plwasm-compiler")
	if err != nil {
		return nil, err
	}
	defer func() { _ = os.RemoveAll(dir) }()
	output := filepath.Join(dir, "compiler.wasm")
	build := exec.Command("go", "build", "-trimpath", "-buildvcs=false", "-ldflags=-s -w -buildid=", "-o", output, "./compiler")
	build.Env, build.Stderr = append(os.Environ(), "GOOS=wasip1", "GOARCH=wasm"), os.Stderr
	if err := build.Run(); err != nil {
		return nil, err
	}
	return os.ReadFile(output)
}

// A predicate is read by playground/src/editor/manual.ts.
type predicate struct {
	Name    string `json:"name"`
	Header  string `json:"header"`
	Text    string `json:"text"`
	Library string `json:"library,omitempty"`
}

func describePredicates() ([]byte, error) {
	sections, err := reference.Collect(os.DirFS("../rtwasm"))
	if err != nil {
		return nil, err
	}
	var predicates []predicate
	for _, section := range sections {
		for _, entry := range section.Entries {
			for _, head := range entry.Heads {
				header := head.Modes
				if head.Determinism != "" {
					header += " is " + head.Determinism
				}
				predicates = append(predicates, predicate{head.Name, header, entry.Text, section.Library})
			}
		}
	}
	return json.Marshal(predicates)
}

func writeCompressed(name string, contents []byte) error {
	var compressed bytes.Buffer
	writer, err := gzip.NewWriterLevel(&compressed, gzip.BestCompression)
	if err != nil {
		return err
	}
	_, err = writer.Write(contents)
	if err = errors.Join(err, writer.Close()); err != nil {
		return err
	}
	return os.WriteFile(name, compressed.Bytes(), 0o644)
}
