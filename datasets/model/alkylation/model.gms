* Bracken and McCormick (1968), with the figures of Amarger, Biegler and Grossmann (1990).
Positive Variables
  x1  "olefin feed"
  x2  "isobutane recycle"
  x3  "acid addition"
  x4  "alkylate"
  x5  "isobutane make-up"
  x6  "acid strength"
  x7  "octane number"
  x8  "isobutane to olefin"
  x9  "acid dilution"
  x10 "performance number";
Variable profit;
Equations alkylate, octane, dilution, performance, ratio, makeup, strength, earnings;

alkylate..    x4 =e= x1*(1.12 + 0.13167*x8 - 0.00667*sqr(x8));
octane..      x7 =e= 86.35 + 1.098*x8 - 0.038*sqr(x8) + 0.325*(x6 - 89);
dilution..    x9 =e= 35.82 - 0.222*x10;
performance.. x10 =e= 3*x7 - 133;
ratio..       x8 =e= (x2 + x5)/x1;
makeup..      x5 =e= 1.22*x4 - x1;
strength..    x6 =e= 98000*x3/(x4*x9 + 1000*x3);
earnings..    profit =e= 0.063*x4*x7 - 5.04*x1 - 0.035*x2 - 10*x3 - 3.36*x5;

x1.lo = 10;   x1.up = 2000;
x2.up = 16000;
x3.up = 120;
x4.up = 5000;
x6.lo = 85;   x6.up = 93;
x7.lo = 90;   x7.up = 95;
x8.lo = 3;    x8.up = 12;
x9.lo = 1.2;  x9.up = 4;
x10.lo = 145; x10.up = 162;

Model alkylation / all /;
Solve alkylation using nlp maximizing profit;
