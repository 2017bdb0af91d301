package main

import (
	"math"
	"slices"
)

func median(figures []float64) float64 {
	sorted := slices.Sorted(slices.Values(figures))
	return (sorted[(len(sorted)-1)/2] + sorted[len(sorted)/2]) / 2
}

// medianOf takes a measurement as often as the user has asked, or at least so many times.
func (b *bench) medianOf(least int, measure func() (float64, error)) (float64, error) {
	figures := make([]float64, max(least, b.runs))
	for i := range figures {
		var err error
		if figures[i], err = measure(); err != nil {
			return 0, err
		}
	}
	return median(figures), nil
}

// geometricMean passes over the gaps.
func geometricMean(figures []float64) float64 {
	var sum, count float64
	for _, figure := range figures {
		if !math.IsNaN(figure) {
			sum, count = sum+math.Log(figure), count+1
		}
	}
	return math.Exp(sum / count)
}
