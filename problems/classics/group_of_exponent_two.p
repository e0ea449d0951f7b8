% Status   : Unsatisfiable
% A group in which every square is the identity is commutative.
cnf(identity,axiom,times(e,X) = X).
cnf(inverse,axiom,times(inverse(X),X) = e).
cnf(associates,axiom,times(times(X,Y),Z) = times(X,times(Y,Z))).
cnf(squares,hypothesis,times(X,X) = e).
cnf(commutes,negated_conjecture,times(a,b) != times(b,a)).
