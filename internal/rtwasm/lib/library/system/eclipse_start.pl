% A file in ECLiPSe's style starts with module_interface/1, before it can load anything.

:- module('$eclipse_start', [module_interface/1]).

:- use_module(library(eclipse), [module_interface/1]).
