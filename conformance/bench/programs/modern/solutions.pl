% All solutions and sorting: reports on a table of sales.

answer(Best-Kinds-Median-Large) :-
    findall(Region-Amount, sale(_, Region, _, Amount), Pairs),
    keysort(Pairs, Sorted),
    group_pairs_by_key(Sorted, Groups),
    findall(Total-Name, ( member(Name-Amounts, Groups), sum_list(Amounts, Total) ), Totals),
    sort(0, @>=, Totals, [Best|_]),
    findall(Product-Regions,
            setof(Place, Id^Price^sale(Id, Place, Product, Price), Regions),
            Ranges),
    length(Ranges, Kinds),
    findall(row(Amount, Product, Id), sale(Id, _, Product, Amount), Rows),
    msort(Rows, Ranking),
    nth1(4000, Ranking, Median),
    aggregate_all(count, ( sale(_, _, _, Amount), Amount > 900 ), Large).

sale(Id, Region, product(Product), Amount) :-
    between(1, 8000, Id),
    Place is Id * Id mod 7,
    region(Place, Region),
    Product is Id * 31 mod 97,
    Amount is Id * 7919 mod 1009.

region(0, north).
region(1, east).
region(2, south).
region(4, west).
