% Only a clause that no later one could stand in for goes without a choice point.
command([go|_], move).
command([take|_], item).

:- initialization(command([go], _)).
