* Papalambros and Wilde (1988), with the figures of Amarger, Biegler and Grossmann (1990).
Variables n, l, b, h, t, v, d, di, u, cost;
Equations eq1, eq2, eq3, eq4, eq5, eq6, eq7, eq8, eq9;

eq1.. u + 2e-6*d*u*v/3 =e= 1;
eq2.. 0.4*(l*b*h)**0.9*di**0.52 + d*di**0.52 + 0.02*v**2.16*di =e= di**1.52;
eq3.. 0.93*di*sqrt(l) + 0.93*v*l*b*t =e= l**1.5*b*t;
eq4.. 2.75e6 + 2.1e-3*v**3*di**(2/3)*n*u =e= n*d*u*v;
eq5.. t + 1.9e-3*t**1.43 =e= h;
eq6.. b =e= 2*t;
eq7.. h =e= 0.07*l;
eq8.. l*b*h =e= 3*d;
eq9.. cost =e= 160*n*(l*b*h)**0.9 + (2 + 0.8*u)*n*v**2.16/di**0.48;

n.lo = 1;  n.up = 50;
u.lo = 0.6;  u.up = 1;
l.lo = 5;  b.lo = 5;  h.lo = 3;  t.lo = 2;  v.lo = 3;  d.lo = 10000;  di.lo = 50000;

Model fleet / all /;
Solve fleet using nlp minimizing cost;
