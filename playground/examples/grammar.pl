% A grammar: the same rules parse sentences and make them.
%
% ?- phrase(sentence(Tree), [the, owl, sees, some, mice]).
% ?- phrase(sentence(_), [some, mice | Rest]).

sentence(s(Subject, Action)) -->
    noun_phrase(Number, Subject),
    verb_phrase(Number, Action).

noun_phrase(Number, np(Article, Noun)) -->
    [Article, Noun],
    { article(Number, Article), noun(Number, Noun) }.

verb_phrase(Number, vp(Verb)) -->
    [Verb],
    { verb(Number, intransitive, Verb) }.
verb_phrase(Number, vp(Verb, Object)) -->
    [Verb],
    { verb(Number, transitive, Verb) },
    noun_phrase(_, Object).

article(_, the).
article(plural, some).

noun(singular, owl).
noun(plural, mice).

verb(singular, intransitive, sleeps).
verb(plural, intransitive, sleep).
verb(singular, transitive, sees).
verb(plural, transitive, see).
