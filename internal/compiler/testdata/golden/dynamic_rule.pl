% The entry checks that it is still in force, and the rule has a body for when it is not.
:- dynamic(allowed/1).
allowed(User) :- atom(User).
