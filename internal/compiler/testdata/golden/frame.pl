% A frame holds only what outlives a call, and arithmetic is untagged.
len([_|Items], Length) :-
    len(Items, Shorter),
    Length is Shorter+1.
