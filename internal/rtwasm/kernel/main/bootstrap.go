package main

import (
	"github.com/plwasm/plwasm/internal/rtwasm/kernel/arena"
	"github.com/plwasm/plwasm/internal/rtwasm/kernel/exchange"
	"github.com/plwasm/plwasm/internal/rtwasm/kernel/machine"
	"github.com/plwasm/plwasm/internal/rtwasm/kernel/stream"
	"github.com/plwasm/plwasm/internal/rtwasm/kernel/syntax"
	"github.com/plwasm/plwasm/internal/rtwasm/kernel/vm"
	"github.com/plwasm/plwasm/internal/wasmgen/mem"
)

var (
	source    *stream.Stream
	errorText arena.Vector[byte]
)

// Bootstrap stores the clauses of the text in the mailbox in module system. It
// is how the loader itself gets loaded, and only the generator calls it. It
// returns 0, or else the line of an error, whose text is then in the mailbox.
//
//wasm:export plwasm_bootstrap
func Bootstrap(length uint32) int {
	exchange.Mailbox.Length = length
	if mem.Try(storeClauses) {
		return 0
	}
	line := max(source.Line(), 1)
	vm.Tidy()
	mem.Try(postError)
	return line
}

func storeClauses() {
	vm.Commit()
	vm.Unwound.Cause = vm.ArenaShort
	source = stream.OverText(mem.String(exchange.Message()))
	for top := vm.H; ; vm.H = top {
		clause := syntax.ReadTerm(source, vm.Atom("system"))
		if clause == vm.Atom("end_of_file") {
			return
		}
		machine.Bootstrap(clause)
	}
}

func postError() {
	ball := vm.Unwound.Ball
	if vm.Unwound.Cause != vm.Thrown {
		ball = vm.Term1("out_of_memory", vm.Int(int64(vm.Unwound.Cause)))
	}
	syntax.AppendTerm(&errorText, ball, syntax.Options{Quoted: true})
	exchange.Post(errorText.Items())
	errorText.Release()
}
