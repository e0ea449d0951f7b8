% Status   : CounterSatisfiable
% Everyone loves someone, yet there need be nobody whom everyone loves.
fof(each_loves,axiom,![X]: ?[Y]: loves(X,Y)).
fof(one_is_loved,conjecture,?[Y]: ![X]: loves(X,Y)).
