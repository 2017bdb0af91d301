package syntax

import (
	"unicode/utf8"

	"github.com/plwasm/plwasm/internal/rtwasm/kernel/arena"
	"github.com/plwasm/plwasm/internal/rtwasm/kernel/stream"
	"github.com/plwasm/plwasm/internal/rtwasm/kernel/vm"
)

// source holds the characters of the clause being read, so that the lexer may
// look ahead freely. They come from a stream in runs that end at a dot, since no
// clause ends sooner, and the character after the dot is only peeked at. So the
// stream is left just after the full stop.
var source struct {
	chars    arena.Vector[rune]
	stream   *stream.Stream  // nil when chars holds the whole text
	origin   stream.Position // of the first of chars
	peeked   bool            // the last of chars is still in the stream
	ended    bool
	converts bool // char_conversion/2 applies
}

func init() { source.chars.Scratch() }

func openSource(s *stream.Stream) {
	source.chars.Truncate(0)
	source.stream, source.peeked, source.ended = s, false, s == nil
	source.converts = conversionsActive && conversions.Len() > 0 && !isShipped(reading.module)
	cursor, source.origin = 0, stream.Position{}
	useRolesOf(reading.extensions)
}

func openText(text string) {
	openSource(nil)
	vm.CheckPoints(int32(len(text)>>4) + 1)
	n := 0
	for plain := source.chars.Extend(len(text)); n < len(text) && text[n] < utf8.RuneSelf; n++ {
		plain[n] = rune(text[n])
	}
	source.chars.Truncate(n)
	for _, c := range text[n:] {
		vm.CheckPoint()
		source.chars.Push(c)
	}
}

// openStream starts a read, which the caller ends with closeStream.
func openStream(s *stream.Stream) {
	s.Mark()
	openSource(s)
	source.origin = s.Position()
}

func closeStream() {
	if current.kind == endOfInput {
		source.stream.PassEnd()
	}
	stream.Unmark()
}

// charAt returns the character at an offset, or endOfText.
func charAt(offset int) rune {
	if uint(offset) < uint(source.chars.Len()) {
		return *source.chars.At(offset)
	}
	return fetchCharAt(offset)
}

//wasm:noinline
func fetchCharAt(offset int) rune {
	for offset >= source.chars.Len() && !source.ended {
		fetchRun(source.stream)
	}
	if uint(offset) >= uint(source.chars.Len()) {
		return endOfText
	}
	return *source.chars.At(offset)
}

func fetchRun(s *stream.Stream) {
	if source.peeked {
		source.chars.Pop()
	}
	for c := rune(0); roleOf(c) != '.'; {
		vm.CheckPoint()
		if !source.converts && roles == nil {
			fetchPlain(s)
		}
		if c = s.Read(); c == stream.EOF {
			source.ended = true
			return
		}
		source.chars.Push(c)
		if source.converts {
			c = converted(c)
		}
	}
	if c := s.Peek(); c == stream.EOF {
		source.ended = true
	} else {
		source.chars.Push(c)
		source.peeked = true
	}
}

// fetchPlain takes printable ASCII, up to a dot, straight from the buffer.
func fetchPlain(s *stream.Stream) {
	const longestRun = 256
	ahead := s.Ahead()
	ahead = ahead[:min(len(ahead), longestRun)]
	before := source.chars.Len()
	room := source.chars.Extend(len(ahead))
	n := 0
	for ; n < len(ahead) && ahead[n] >= ' ' && ahead[n] <= '~' && ahead[n] != '.'; n++ {
		room[n] = rune(ahead[n])
	}
	source.chars.Truncate(before + n)
	s.SkipPlain(n)
}

// positionOf returns the place in the stream of the character at an offset.
func positionOf(offset int) stream.Position { return positionAfter(source.origin, offset) }

func positionAfter(start stream.Position, chars int) stream.Position {
	s := source.stream
	end := s.Position()
	s.Return(start)
	for range chars {
		s.Read()
	}
	position := s.Position()
	s.Return(end)
	return position
}
