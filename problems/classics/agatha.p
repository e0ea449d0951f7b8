% Status   : Theorem
% Who killed Aunt Agatha? Pelletier's problem 55.
fof(killer_lives_there,axiom,?[X]: (lives(X) & killed(X,agatha))).
fof(residents,axiom,![X]: (lives(X) <=> (X = agatha | X = butler | X = charles))).
fof(killers_hate,axiom,![X,Y]: (killed(X,Y) => (hates(X,Y) & ~richer(X,Y)))).
fof(charles_differs,axiom,![X]: (hates(agatha,X) => ~hates(charles,X))).
fof(agatha_hates,axiom,![X]: (X != butler => hates(agatha,X))).
fof(butler_hates_the_poor,axiom,![X]: (~richer(X,agatha) => hates(butler,X))).
fof(butler_follows,axiom,![X]: (hates(agatha,X) => hates(butler,X))).
fof(nobody_hates_all,axiom,![X]: ?[Y]: ~hates(X,Y)).
fof(two_people,axiom,agatha != butler).
fof(suicide,conjecture,killed(agatha,agatha)).
