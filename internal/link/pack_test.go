package link

import (
	"bytes"
	"encoding/binary"
	"math/rand/v2"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/plwasm/plwasm/internal/rtwasm/kernel/packing"
	"github.com/plwasm/plwasm/internal/wasmgen/mem"
)

// randomMemory mixes all that pack tells apart.
func randomMemory(random *rand.Rand, size int) []byte {
	var memory []byte
	for word := uint32(0); len(memory) < size; memory = binary.LittleEndian.AppendUint32(memory, word) {
		switch random.IntN(7) {
		case 0:
			memory = append(memory, make([]byte, 4*random.IntN(1<<random.IntN(8)))...)
		case 1:
			text := bytes.Repeat([]byte("tea "), 1+random.IntN(1<<random.IntN(8)))
			text[random.IntN(len(text))] = byte(random.IntN(2) * random.IntN(256))
			memory = append(memory, text...)
		case 2:
			word = uint32(len(memory)+random.IntN(1<<random.IntN(18))-200) &^ 7
		case 3:
			word = random.Uint32() >> random.IntN(32)
		case 4:
			word = uint32(random.IntN(40))<<8 - 1
		}
	}
	return memory[:size]
}

func TestUnpackingRestoresMemory(t *testing.T) {
	const start = 16
	random := rand.New(rand.NewPCG(1, 2))
	for round := range 50 {
		original := randomMemory(random, mem.PageSize)
		rest := bytes.Clone(original)
		packed := bytes.Join(pack(rest, start, round%2 == 0), nil)
		require.NotEqual(t, original, rest)

		restored := mem.Slice[byte](start, mem.PageSize-start)
		copy(restored, rest[start:])
		packing.Unpack(packed)
		require.True(t, bytes.Equal(original[start:], restored))
	}
}

func TestDecodingRestoresBytes(t *testing.T) {
	random := rand.New(rand.NewPCG(3, 4))
	noise := make([]byte, 5000)
	for i := range noise {
		noise[i] = byte(random.Uint32())
	}
	parts := [][]byte{{7}, noise, {}, make([]byte, 150_000), []byte("tea, tea and tea \xFF"), randomMemory(random, 90_000)}
	for range 20 {
		random.Shuffle(len(parts), func(i, j int) { parts[i], parts[j] = parts[j], parts[i] })
		some := parts[:1+random.IntN(len(parts))]
		plain := bytes.Join(some, nil)
		decoded := make([]byte, len(plain))
		packing.Inflate(decoded, appendDeflated(nil, some))
		require.True(t, bytes.Equal(plain, decoded))

		clear(decoded)
		packing.Expand(decoded, appendRepeats(nil, plain))
		require.True(t, bytes.Equal(plain, decoded))
	}
}
