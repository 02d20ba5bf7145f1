* The example of Table 1 in Amarger, Biegler and Grossmann (1990).
Positive Variables x, y;
Variable profit;
Equations eqn_1, eqn_2, eqn_3, eqn_4, eqn_5, eqn_6;

eqn_1.. y - 2*x =l= 3;
eqn_2.. sqr(x) - 4*y =l= -1;
eqn_3.. x*y =g= 4;
eqn_4.. 1.5*x + y =l= 10;
eqn_5.. sqr(x) - 6*x + y =l= 0;
eqn_6.. profit =e= y;

Model example / all /;
Solve example using nlp maximizing profit;
