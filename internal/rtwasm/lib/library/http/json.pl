% Another name for library(json).

:- module(http_json_alias, []).

:- reexport(library(json)).
