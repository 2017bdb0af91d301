package main

import (
	"testing"

	"github.com/stretchr/testify/assert"
)

func TestMinifyKeepsTheMeaningAndTheLines(t *testing.T) {
	for text, want := range map[string]string{
		"% one\np(First, Rest) :- % two\n    q(Rest).\np(Rest).\n":  "\np(A,B):-q(B).\n\np(A).\n",
		"p(_, _Unused, _) /* a\nb */ :- true.":                      "p(_,_A,_):-true.",
		`X is - 1 - Y, \+ (a, b), Y = - (1), a = \ b.`:              `A is- 1-B,\+ (a,b),B= - (1),a= \b.`,
		`p('It''s % X', "A \" B", '\x41\', Z, 'a' 'b').`:            `p('It''s % X',"A \" B",'\x41\',A,'a' 'b').`,
		`p(0'%, 0''', 0' , 0'\', 0'X, 16'FF, 1.0E3, X).`:            `p(0'%,0''',0' ,0'\',0'X,16'FF,1.0E3,A).`,
		"p(X{a}, f {b}, \"one \\\n   two\"). q(Y, X) :- ( a ; b ).": "p(A{a},f {b},\"one \\\n   two\"). q(A,B):- (a;b).",
	} {
		assert.Equal(t, want, minify(text))
	}
}
