// Command generate writes docs/predicates.md. It runs in the folder above its own.
package main

import (
	"log"
	"os"

	"github.com/plwasm/plwasm/internal/reference"
)

func main() {
	log.SetFlags(0)
	sections, err := reference.Collect(os.DirFS("../rtwasm"))
	if err != nil {
		log.Fatal(err)
	}
	if err := os.WriteFile("../../docs/predicates.md", reference.Markdown(sections), 0o644); err != nil {
		log.Fatal(err)
	}
}
