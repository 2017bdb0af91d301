package sam_test

import (
	"testing"

	"github.com/stretchr/testify/assert"

	"github.com/plwasm/plwasm/internal/compiler/sam"
)

func TestTheVerifierNamesEachFault(t *testing.T) {
	for want, write := range map[string]func(f *sam.Function, heap sam.Value){
		"":                  func(f *sam.Function, heap sam.Value) { f.Set(sam.H, heap) },
		"do not agree":      func(f *sam.Function, heap sam.Value) { f.Set(sam.CP, heap) },
		"types do not":      func(f *sam.Function, heap sam.Value) { f.Invoke(sam.QuickUnify, heap) },
		"of the wrong type": func(f *sam.Function, heap sam.Value) { f.Emit(sam.Instr{Op: sam.Deref, Dst: heap}) },
		"label is missing":  func(f *sam.Function, _ sam.Value) { f.Jump(0) },
		"is not placed":     func(f *sam.Function, heap sam.Value) { f.Branch(heap, sam.Equal, heap, f.NewLabel()) },
		"is behind": func(f *sam.Function, _ sam.Value) {
			back := f.NewLabel()
			f.Place(back)
			f.Jump(back)
		},
		"may have no value": func(f *sam.Function, heap sam.Value) {
			skip := f.NewLabel()
			f.Branch(heap, sam.Equal, sam.Small(0), skip)
			copied := f.Copy(heap)
			f.Place(skip)
			f.Set(sam.H, copied)
		},
	} {
		f := sam.NewFunction("sample", sam.Resume)
		write(f, f.Register(0))
		f.Execute(sam.PollReturn, f.Register(0))
		if err := f.Verify(); want == "" {
			assert.NoError(t, err)
		} else {
			assert.ErrorContains(t, err, want)
		}
	}
	assert.ErrorContains(t, sam.NewFunction("empty", sam.Retry).Verify(), "runs off the end")
}
