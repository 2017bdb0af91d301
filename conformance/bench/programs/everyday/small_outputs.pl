label(N, Text) :- with_output_to(string(Text), (write(row), write(N))).

run(Sum) :- aggregate_all(sum(L), (between(1, 3000, N), label(N, Text), string_length(Text, L)), Sum).

benchmark(Show) :- run(R), ( Show == true -> writeq(R), nl ; true ).
