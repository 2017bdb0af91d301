% Constraints over the integers.
%
% The kernel's package fd holds the domains, the queue and most propagators.
% This library turns constraints into terms propagator(Stamp, Constraint, Shown)
% for it, and does the search. Shown is the residual goal, or `true` for none.

:- module(clpfd, [
    op(760, yfx, #<==>), op(750, xfy, #==>), op(750, yfx, #<==),
    op(740, yfx, #\/), op(730, yfx, #\), op(720, yfx, #/\), op(710, fy, #\),
    op(700, xfx, #>), op(700, xfx, #<), op(700, xfx, #>=), op(700, xfx, #=<),
    op(700, xfx, #=), op(700, xfx, #\=), op(700, xfx, in), op(700, xfx, ins),
    op(450, xfx, ..), op(150, fx, #),
    (in)/2, (ins)/2, fd_var/1, fd_inf/2, fd_sup/2, fd_size/2, fd_dom/2, fd_degree/2,
    (#=)/2, (#\=)/2, (#<)/2, (#>)/2, (#=<)/2, (#>=)/2, sum/3, scalar_product/4, chain/2,
    (#<==>)/2, (#==>)/2, (#<==)/2, (#\/)/2, (#/\)/2, (#\)/2, (#\)/1, zcompare/3,
    all_different/1, all_distinct/1, element/3, tuples_in/2, global_cardinality/2,
    global_cardinality/3, circuit/1, cumulative/1, cumulative/2, serialized/2,
    disjoint2/1, automaton/3, lex_chain/1, transpose/2,
    indomain/1, label/1, labeling/2
]).

:- unit(standard).
:- unit(needs(all, evaluables([_ + _, _ * _, _ ^ _, _ div _, msb(_)]))).

% Native code is large, so only what runs many times in a search is compiled.
:- unit(native([
    post/4, run_goal/2, attr_unify_hook/2, (in)/2, unknowns/1, fd_inf/2, fd_sup/2,
    (#=)/2, (#\=)/2, (#<)/2, (#>)/2, (#=<)/2, (#>=)/2, relate/4, equation/6,
    terms/7, merged/4, post_linear/3, post_linear/4, unknowns_divisor/4,
    (#<==>)/2, reify/2, reify_compound/2, is_below/3,
    join_paths/5, keep_open/2, lex_order/3, must_follow/2,
    finite/1, search/5, branch/4, half/4, end_value/3, tighten/1
])).
:- unit(loops([search/5, branch/4, (#\=)/2, attr_unify_hook/2, run_goal/2])).

:- include(clpfd/propagators).
:- include(clpfd/domains).
:- include(clpfd/arithmetic).
:- include(clpfd/reification).
:- include(clpfd/global).
:- include(clpfd/labeling).
:- include(clpfd/residuals).

% This comes last, so that the library itself loads without expansion.
:- include(clpfd/expansion).
