% Running as a command, from its arguments to its exit.

% What the toolchain does with the sources and the flags of a command line.
'$load_command'(Files, ISO, Goals, Errors) :-
    (   ISO == true
    ->  set_prolog_flag(iso, true)
    ;   true
    ),
    forall('$member'(Goal, Goals), '$add_entry_goal'(Goal)),
    '$load_program'(Files, Errors).

% As in SWI-Prolog, a folder may itself be Alias(Path).
'$add_search_path'(Alias, Text) :-
    (   sub_atom(Text, _, _, 0, ')'),
        catch(term_to_atom(Folder, Text), error(syntax_error(_), _), fail),
        functor(Folder, _, 1),
        ground(Folder)
    ->  true
    ;   Folder = Text
    ),
    assertz(user:file_search_path(Alias, Folder)).

% The last step before the snapshot of a module that is not stripped. No module can be
% stripped later, and no library is loaded twice.
'$finish_build' :-
    retractall('$declared'(_, _)),
    forall(( '$source'(_, _, library(Name)), '$library_file'(Name, archive(Number)) ), '$unarchive'(Number)),
    '$hide_folders',
    '$shelve_at_stop'.

:- unit(stand_in('$toplevel', '$stripped'(prolog/0))).
:- unit(stand_in('$take_arguments', true, command_without(['$flag'/2, '$flag_value'/2]))).

'$take_arguments' :-
    '$argv'(Arguments),
    '$set_flag'(argv, Arguments).

'$command' :-
    '$take_arguments',
    (   '$has_entry_goal'
    ->  '$run_program'(Status)
    ;   '$toplevel',
        Status = 0
    ),
    halt(Status).

%% '$exit'(+Status) is det.
%
%  Flushes all output and ends the machine. Output that could not be written
%  turns success into an error.
'$exit'(Status) :-
    (   ( '$finish'(Status) ; Status \== 0 )
    ->  ignore('$send'(halted, Status, _)),
        '$yield'
    ;   catch(write(user_error, 'error: some output could not be written\n'), _, true),
        '$exit'(2)
    ).
