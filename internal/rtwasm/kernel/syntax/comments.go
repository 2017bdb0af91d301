package syntax

import (
	"github.com/plwasm/plwasm/internal/rtwasm/kernel/arena"
	"github.com/plwasm/plwasm/internal/rtwasm/kernel/vm"
)

type span struct{ start, end int }

// comments lists those of the term being read, if the option comments asks.
var comments arena.Vector[span]

func init() { comments.Scratch() }

// noteComment records the comment from start to the cursor. One that starts a
// line with % joins another such on the line before.
func noteComment(start int) {
	if comments.Len() > 0 {
		last := comments.Last()
		if start < last.end {
			return // the parser has looked ahead over it
		}
		if start == last.end+1 && charAt(start) == '%' && charAt(last.start) == '%' {
			last.end = cursor
			return
		}
	}
	comments.Push(span{start, cursor})
}

// commentList returns Position-String for each comment. Text has no positions, and gives - instead.
func commentList() Word {
	var list vm.ListBuilder
	at, offset := source.origin, 0
	for _, comment := range comments.Items() {
		position := vm.Atom("-")
		if source.stream != nil {
			at, offset = positionAfter(at, comment.start-offset), comment.start
			position = at.Term()
		}
		spelling.Truncate(0)
		for _, c := range source.chars.Items()[comment.start:comment.end] {
			appendRune(&spelling, c)
		}
		list.Add(vm.Term2("-", position, vm.NewString(spelled())))
	}
	return list.End(vm.Nil())
}
