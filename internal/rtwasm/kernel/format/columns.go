package format

import (
	"unicode/utf8"

	"github.com/plwasm/plwasm/internal/rtwasm/kernel/arena"
)

// fill is a place where ~t allows padding.
type fill struct {
	offset int
	char   rune
}

// fills lists those since the last column stop.
var fills arena.Vector[fill]

// columns follows the column of the text, but only when a directive asks.
type columns struct {
	scanned int // column is that of this offset
	column  int
	stop    int // the column of the previous stop
}

const tabWidth = 8

// current returns the column at the end of the text.
func (c *columns) current() int {
	for _, b := range out.Items()[c.scanned:] {
		switch {
		case b == '\n' || b == '\r':
			c.column = 0
		case b == '\t':
			c.column += tabWidth - c.column%tabWidth
		case b == '\b':
			c.column = max(c.column-1, 0)
		case utf8.RuneStart(b):
			c.column++
		}
	}
	c.scanned = out.Len()
	return c.column
}

// stopAfter sets a stop some columns after the previous one.
func (c *columns) stopAfter(width int) { c.stopAt(c.stop + min(width, maxCount-c.stop)) }

// stopAt pads the text up to a column. The fills share the padding, and what does
// not divide goes round from the middle one. With no fill, spaces go at the end.
func (c *columns) stopAt(column int) {
	if missing := column - c.current(); missing > 0 {
		if fills.Len() == 0 {
			fills.Push(fill{out.Len(), ' '})
		}
		for n := fills.Len(); fills.Len() > 0; {
			last, share := fills.Pop(), missing/n
			if (fills.Len()+n-n/2)%n < missing%n {
				share++
			}
			insert(last.offset, last.char, share)
		}
		c.scanned, c.column = out.Len(), column
	}
	fills.Truncate(0)
	c.stop = c.column
}
