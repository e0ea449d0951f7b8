% Status   : Theorem
% A question: the answer, ann, is printed with the proof.
fof(ann_bob,axiom,parent(ann,bob)).
fof(bob_cleo,axiom,parent(bob,cleo)).
fof(grandparents,axiom,![X,Y,Z]: ((parent(X,Y) & parent(Y,Z)) => grandparent(X,Z))).
fof(who,question,?[X]: grandparent(X,cleo)).
