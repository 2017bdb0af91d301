% What the libraries that must be loaded by name would give a program.

:- module('$offers', ['$library_offering'/2]).

:- dynamic offer/3.

% '$library_offering'(+Export, -Library) is semidet: Export is Name/Arity or op(_, _, Name).
'$library_offering'(Export, Library) :-
    (   offer(_, _, _)
    ->  true
    ;   forall(( library_export(Owner, Known), export_name(Known, Key) ), assertz(offer(Key, Known, Owner)))
    ),
    export_name(Export, Name),
    findall(Found, offer(Name, Export, Found), Libraries),
    sort(Libraries, [Library|_]).

export_name(Name/_, Name).
export_name(op(_, _, Name), Name).

library_export(Library, Export) :-
    '$library_file'(Name, _),
    \+ '$library'(Name, _),
    \+ sub_atom(Name, 0, _, _, 'system/'),
    catch('$library_text'(Name, Text), error(existence_error(_, _), _), fail),
    setup_call_cleanup(open_string(Text, In),
                       catch('$read_clause'(In, system, Header, _, _, _, _), error(syntax_error(_), _), fail),
                       close(In)),
    Header = (:- module(_, Declared)),
    '$normal_exports'(Declared, Exports),
    whole_library(Name, Library),
    member(Listed, Exports),
    (   Listed = op(Priority, Type, Names),
        is_list(Names)
    ->  member(Operator, Names),
        Export = op(Priority, Type, Operator)
    ;   Export = Listed
    ).

% A file in the folder of a library is a part of it.
whole_library(Name, Library) :-
    file_directory_name(Name, Folder),
    (   '$library_file'(Folder, _)
    ->  Library = Folder
    ;   Library = Name
    ).
