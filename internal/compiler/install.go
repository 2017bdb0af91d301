package compiler

import (
	"encoding/binary"

	"github.com/plwasm/plwasm/internal/compiler/emit"
	"github.com/plwasm/plwasm/internal/compiler/image"
	"github.com/plwasm/plwasm/internal/compiler/lower"
	"github.com/plwasm/plwasm/internal/compiler/plan"
	"github.com/plwasm/plwasm/internal/rtwasm/layout"
	"github.com/plwasm/plwasm/internal/wasmgen/mem"
)

// installation is what the records of some predicates must be told of their code. It
// refers to no memory, so a machine may run on between its making and its use.
type installation struct {
	preds      []installed
	dependents map[mem.Addr]mem.Addr // by record, the head of its list
}

type installed struct {
	lower.Code
	pred             mem.Addr
	private, checked bool
	depends          []mem.Addr
}

func newInstallation(program *lower.Program, plans []*plan.Plan) *installation {
	in := &installation{dependents: map[mem.Addr]mem.Addr{}}
	for _, p := range plans {
		one := installed{Code: program.Code(p.Pred), pred: p.Pred.Addr, private: p.Private, checked: p.Checked}
		for _, record := range p.Depends {
			one.depends, in.dependents[record.Addr] = append(one.depends, record.Addr), mem.Addr(record.Dependents)
		}
		in.preds = append(in.preds, one)
	}
	return in
}

func (in *installation) dataSize() (size int) {
	for _, one := range in.preds {
		size += len(one.depends) * layout.DependentSize
	}
	return size
}

// write adds to a patch all that puts the linked code in force. place puts data in the machine's memory.
func (in *installation) write(patch *image.Patch, linker *emit.Linker, place func([]byte) mem.Addr) {
	for _, one := range in.preds {
		for _, record := range one.depends {
			item := binary.LittleEndian.AppendUint64(nil, uint64(one.pred)|uint64(in.dependents[record])<<32)
			in.dependents[record] = place(item)
			patch.SetDependents(record, in.dependents[record])
		}
		if one.private {
			continue
		}
		if patch.SetNative(one.pred); one.Entry != nil {
			patch.SetEntry(one.pred, linker.Slot(one.Entry), uint16(one.Entry.Ticks), one.checked)
		}
		for _, body := range one.Bodies {
			patch.SetBody(body.Clause, linker.Slot(body.Function))
		}
	}
}
