package link

import "github.com/plwasm/plwasm/internal/rtwasm/kernel/packing"

func newModel(orders int) *packing.Model {
	model := new(packing.Model)
	model.Reset(orders)
	return model
}

// appendCoded appends what model.Decode would turn into plain.
func appendCoded(coded []byte, model *packing.Model, plain []byte) []byte {
	low, high := uint32(0), ^uint32(0)
	for _, b := range plain {
		for shift := 7; shift >= 0; shift-- {
			bit := uint32(b >> shift & 1)
			if split := packing.Split(low, high, model.Predict()); bit == 1 {
				high = split
			} else {
				low = split + 1
			}
			for model.Learn(bit); (low^high)>>24 == 0; low, high = low<<8, high<<8|0xFF {
				coded = append(coded, byte(low>>24))
			}
		}
	}
	return append(coded, byte(low>>24), byte(low>>16), byte(low>>8), byte(low))
}
