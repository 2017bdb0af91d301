package syntax

import (
	"unicode"
	"unicode/utf8"
)

// The classes beyond ASCII, as runs of characters. They take a quarter of the
// room of the standard library's tables, which a module then need not hold.
var (
	// A run has a place in runClasses in its top bits, and below them its length.
	//wasm:unit unicode
	runs     [2560]uint16
	runCount int

	// runStarts holds the first character of every runsPerStart-th run.
	//wasm:unit unicode
	runStarts [len(runs) / runsPerStart]rune
)

const (
	runClasses   = string(illegal) + string(small) + string(follower) + string(symbol)
	lengthBits   = 14
	maxRunLength = 1<<lengthBits - 1
	runsPerStart = 16
)

func init() {
	for c := rune(0); c <= unicode.MaxRune; c++ {
		kind := runKind(c)
		if runCount == 0 || runs[runCount-1]>>lengthBits != kind || runs[runCount-1]&maxRunLength == maxRunLength {
			if runCount == len(runs) {
				panic("this version of Unicode needs more runs")
			} else if runCount%runsPerStart == 0 {
				runStarts[runCount/runsPerStart] = c
			}
			runs[runCount] = kind << lengthBits
			runCount++
		}
		runs[runCount-1]++
	}
}

// runKind returns a place in runClasses.
func runKind(c rune) uint16 {
	switch {
	case unicode.IsLetter(c):
		return 1
	case unicode.IsMark(c), unicode.IsDigit(c):
		return 2
	case unicode.IsSymbol(c), unicode.IsPunct(c):
		return 3
	}
	return 0
}

//wasm:unit unicode
func unicodeClass(c rune) class {
	switch {
	case uint32(c) > unicode.MaxRune, c == utf8.RuneError:
		return illegal
	case unicode.IsUpper(c):
		return capital
	case unicode.IsSpace(c), c == byteOrderMark, c == zeroWidth:
		return blank
	case c >= '‘' && c <= '‟':
		return curlyQuote
	}
	low, high := 0, (runCount-1)/runsPerStart
	for low < high {
		if middle := (low + high + 1) / 2; runStarts[middle] <= c {
			low = middle
		} else {
			high = middle - 1
		}
	}
	for i, end := low*runsPerStart, runStarts[low]; ; i++ {
		if end += rune(runs[i] & maxRunLength); c < end {
			return class(runClasses[runs[i]>>lengthBits])
		}
	}
}
