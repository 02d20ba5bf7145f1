/** Made-up data. By hand: north sends 20 to a and 10 to b, south 15 to b and 25 to c, for 40 + 40 + 45 + 25 = 150. */
export const TRANSPORT = `$title Shipping
$onText
Anything goes here; even solve m using lp;
$offText
Sets i 'depots' / north "up there", south /
     j shops    / a, b, c / ;
Parameter supply(i) / north 35, south 40 /, need(j) / a 20
                                                      b 25
                                                      c 25 /;
Table far(i,j) 'no entry: no road'
           a     b     c
  north    2     4
  south    5     3     1 ;
* A comment.
Positive Variable x(i,j); VARIABLE z;
Equations cost, out(i), into(j);
cost..     z =E= SUM((i,j)$far(i,j), far(i,j)*x(i,j));
out(i)..   sum(j, x(i,j)) =l= supply(i);
into(j)..  sum(i$far(i,j), x(i,j)) =g= need(j);
Model ship /all/;
option limrow = 0;
Solve ship using LP minimizing z;
Display x.l;
Scalar moved; moved = sum((i,j), x.l(i,j)$far(i,j));
`;

/** By hand: y = 1 lets x reach 2, and n = 3. */
export const NONLINEAR = `Variables x, obj; Binary Variable y; Integer Variable n;
x.lo = 0.5; x.up = 4; n.up = 5;
Equations e1, e2;
e1.. obj =e= sqr(x - 2) + power(n - 2.75, 2) + 0.25*y + exp(0*x) - log(1);
e2.. x**2 =l= 1 + 8*y;
Model m / all /; Solve m using minlp minimizing obj;
`;
