//go:build wasmtime

package main

import (
	"github.com/plwasm/plwasm/host"
	"github.com/plwasm/plwasm/host/wasmtime"
)

func wasmtimeOption() (host.Option, error) { return wasmtime.Engine(), nil }
