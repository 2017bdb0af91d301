package image_test

import (
	"testing"

	"github.com/stretchr/testify/assert"

	"github.com/plwasm/plwasm/internal/compiler/image"
)

func TestChangesToACopyKeepWhatTheMachineDidMeanwhile(t *testing.T) {
	before := []byte{0b0011, 0, 0, 0, 7, 7, 7, 7}
	after := []byte{0b0110, 0, 0, 1, 7, 7, 7, 7}
	var patch image.Patch
	patch.WriteChanges(4, before, after)

	machine := []byte{9, 9, 9, 9, 0b1001, 5, 0, 0, 8, 8, 8, 8}
	patch.Apply(machine)
	assert.Equal(t, []byte{9, 9, 9, 9, 0b1100, 5, 0, 1, 8, 8, 8, 8}, machine)
}

func TestAPatchLooksOnlyAtTheBitsThatItExpects(t *testing.T) {
	patch := image.Patch{Expected: []image.Bits{{Addr: 1, Mask: 0b0110, Value: 0b0010}}}
	assert.True(t, patch.Holds([]byte{255, 0b1011, 255, 0, 0}))
	assert.False(t, patch.Holds([]byte{0, 0b0110, 0, 0, 0}))
}
