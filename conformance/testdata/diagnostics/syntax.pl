first(a b).                             % want error syntax-error 9 "operator or a comma"
second(ok).
third(a, ).                             % want error syntax-error 10 "syntax error"
größe(a b).                             % want error syntax-error 9 "operator or a comma"
:- if(fail).
skipped(a b).
:- endif.
:- second(ok).
