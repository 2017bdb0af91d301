% What SWI-Prolog acts on and plwasm does not. What neither knows, and what only
% tunes speed or chatter, passes in silence.

:- module('$ignored', ['$warn_of_ignored'/2]).

:- unit(native([])).
:- unit(mentions_only([lacking/2])).
:- nb_setval('$warned_of', []).

% One warning is enough for a name.
'$warn_of_ignored'(Kind, Given) :-
    '$plain_option'(Given, Setting),
    nb_getval('$warned_of', Warned),
    (   callable(Setting),
        functor(Setting, Name, _),
        \+ '$memberchk'(Kind-Name, Warned),
        lacking(Kind, Settings),
        '$member'(Known, Settings),
        functor(Known, Name, _),
        ( atom(Known) ; Known \== Setting )
    ->  nb_setval('$warned_of', [Kind-Name|Warned]),
        '$report'(warning, ignored(Kind, Setting))
    ;   true
    ).

% lacking(Kind, Settings): each is a name, or Name(Value) for the one value that holds here anyway.
lacking(read_option, [backquoted_string(false), character_escapes(true), cycles(false), quasi_quotations]).
lacking(write_option,
        [ attributes(ignore), back_quotes(codes), backquoted_string(false), blobs(default),
          character_escapes(true), character_escapes_unicode(false), float_format, partial(false),
          portray_clause(false), portray_goal, quote_non_ascii(false)
        ]).
lacking(stream_option, [create([default]), locale(default), lock(none)]).
lacking(file_name_option, [expand(false)]).
lacking(load_option,
        [ dialect(swi), expand(false), format(source), if, modified, must_be_module(false),
          redefine_module(false), sandboxed(false), scope_settings(true)
        ]).
lacking(alarm_option, [install(true)]).
lacking(dedent_option, [tab]).
lacking(json_option, [serialize_unknown(false)]).
lacking(print_option, [auto_indent_arguments, indent_arguments(auto), left_margin(0), operators(true), tab_width(0)]).
lacking(test_option,
        [cleanup(false), format, load(normal), occurs_check(false), output(always), run(manual), silent(false), sto(false)]).
lacking(argv_option, [unknown_option(error)]).
lacking(module_setting, [base(user), program_space]).
lacking(declaration, [det, volatile]).
lacking(table_property,
        [abstract, answer_abstract, dynamic, incremental, lazy, max_answers, monotonic, subgoal_abstract]).
lacking(predicate_property, [abstract, discontiguous, incremental, monotonic, multifile, volatile]).
lacking(hook,
        [ exception, expand_answer, expand_query, library_directory, message_property, prolog_exception_hook,
          prolog_file_type, prolog_list_goal, prolog_load_file, prolog_trace_interception, thread_message_hook
        ]).
lacking(flag,
        [ allow_dot_in_atom(false), allow_variable_name_as_functor(false), answer_format, autoload(true),
          character_escapes(true), character_escapes_unicode(false), colon_sets_calling_context(true),
          debugger_write_options, determinism_error(error), encoding(utf8), file_name_variables(false),
          fileerrors(true), float_format, float_rounding(to_nearest), float_underflow(ignore),
          max_answers_for_subgoal, max_rational_size, max_table_answer_size, max_table_subgoal_size,
          multiline_quoted(true), on_error(print), on_warning(print), print_write_options,
          prompt_alternatives_on(determinism), protect_static_code(false), rational_syntax(compatibility),
          sandboxed_load(false), stack_limit, stream_type_check(loose), table_incremental(false), table_space,
          toplevel_mode(backtracking), toplevel_name_variables(true), toplevel_print_anon(false),
          toplevel_print_factorized(false), toplevel_prompt, toplevel_residue_vars(false), user_flags(silent),
          var_prefix(false), write_attributes(ignore)
        ]).
