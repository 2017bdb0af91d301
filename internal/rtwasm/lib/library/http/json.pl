% Another name for library(json).

:- module(http_json_alias, []).

:- unit(standard).
:- reexport(library(json)).
