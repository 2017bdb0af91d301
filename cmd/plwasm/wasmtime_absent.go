//go:build !wasmtime

package main

import (
	"errors"

	"github.com/plwasm/plwasm/host"
)

func wasmtimeOption() (host.Option, error) {
	return nil, errors.New("this binary has no wasmtime engine: build plwasm with -tags wasmtime, which needs a C compiler")
}
