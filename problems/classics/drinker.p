% Status   : Theorem
% Smullyan's drinker: there is someone such that, if they drink, everyone does.
fof(drinker,conjecture,?[X]: (drinks(X) => ![Y]: drinks(Y))).
