% Programs load this to have maplist/2 and its kin expanded. They are compiled
% here already, so loading it changes nothing.

:- module(apply_macros, []).
