:- multifile user:exception/3.          % want warning ignored 1 "user:exception is never called"
:- multifile user:own_hook/1.
:- set_prolog_flag(var_prefix, true).   % want warning ignored 1 "flag var_prefix"
:- set_prolog_flag(generate_debug_info, false).
later(X) :-
    atom(X),
    atom(Lone).                         % want warning singleton 10 "Lone"
