% Status   : Theorem
% Knights tell the truth and knaves lie. Ann says that she and Bob are both knaves.
tff(person_type,type,person: $tType).
tff(kind_type,type,kind: $tType).
tff(ann_type,type,ann: person).
tff(bob_type,type,bob: person).
tff(knight_type,type,knight: kind).
tff(knave_type,type,knave: kind).
tff(kind_of_type,type,kind_of: person > kind).
tff(two_kinds,axiom,![K:kind]: (K = knight <~> K = knave)).
tff(ann_says,axiom,kind_of(ann) = knight <=> (kind_of(ann) = knave & kind_of(bob) = knave)).
tff(goal,conjecture,kind_of(ann) = knave & kind_of(bob) = knight).
