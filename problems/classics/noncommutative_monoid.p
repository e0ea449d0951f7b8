% Status   : Satisfiable
% A monoid need not be commutative.
cnf(left_identity,axiom,times(e,X) = X).
cnf(right_identity,axiom,times(X,e) = X).
cnf(associates,axiom,times(times(X,Y),Z) = times(X,times(Y,Z))).
cnf(commutes,negated_conjecture,times(a,b) != times(b,a)).
