% Status   : Theorem
% Schubert's Steamroller: some animal eats an animal that eats grain.
fof(animals,axiom,![X]: ((wolf(X) | fox(X) | bird(X) | caterpillar(X) | snail(X)) => animal(X))).
fof(grains,axiom,![X]: (grain(X) => plant(X))).
fof(some_of_each,axiom,
    ?[W,F,B,C,S,G]: (wolf(W) & fox(F) & bird(B) & caterpillar(C) & snail(S) & grain(G))).
fof(diet,axiom,![X]: (animal(X) =>
    ( (![Y]: (plant(Y) => eats(X,Y)))
    | (![Y]: ((animal(Y) & smaller(Y,X) & ?[Z]: (plant(Z) & eats(Y,Z))) => eats(X,Y)))))).
fof(below_birds,axiom,![X,Y]: (((caterpillar(X) | snail(X)) & bird(Y)) => smaller(X,Y))).
fof(below_foxes,axiom,![X,Y]: ((bird(X) & fox(Y)) => smaller(X,Y))).
fof(below_wolves,axiom,![X,Y]: ((fox(X) & wolf(Y)) => smaller(X,Y))).
fof(wolves_refuse,axiom,![X,Y]: ((wolf(X) & (fox(Y) | grain(Y))) => ~eats(X,Y))).
fof(birds_eat,axiom,![X,Y]: ((bird(X) & caterpillar(Y)) => eats(X,Y))).
fof(birds_refuse,axiom,![X,Y]: ((bird(X) & snail(Y)) => ~eats(X,Y))).
fof(grazers,axiom,![X]: ((caterpillar(X) | snail(X)) => ?[Y]: (plant(Y) & eats(X,Y)))).
fof(goal,conjecture,?[X,Y,Z]: (animal(X) & animal(Y) & grain(Z) & eats(X,Y) & eats(Y,Z))).
