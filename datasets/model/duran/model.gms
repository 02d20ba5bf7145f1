* Example 3 of Duran and Grossmann (1986), with the figures of Amarger, Biegler and Grossmann (1990).
Positive Variables x2, x3, x4, x5, x6, x7, x8, x9, x10, x11, x12, x13, x14, x15, x16, x17,
  x18, x19, x20, x21, x22, x23, x24, x25;
Binary Variables y1, y2, y3, y4, y5, y6, y7, y8;
Variable profit;
Equations unit1, unit2, unit3, unit4, unit5, unit6, unit7, unit8,
  balance1, balance2, balance3, balance4, balance5, balance6, balance7,
  spec1, spec2, spec3, spec4, flow1, flow2, flow3, flow4, flow5, flow6, flow7, flow8,
  pick1, pick2, pick3, pick4, output, earnings;

unit1.. exp(x3) =e= 1 + x2;
unit2.. exp(x5/1.2) =e= 1 + x4;
unit3.. x8 =e= 1.5*x9 + x10;
unit4.. x13 =e= 1.25*(x12 + x14);
unit5.. x15 =e= 2*x16;
unit6.. exp(x20/1.5) =e= 1 + x19;
unit7.. exp(x22) =e= 1 + x21;
unit8.. exp(x18) =e= 1 + x10 + x17;

balance1.. x19 + x21 =e= x13;
balance2.. x9 + x16 + x25 =e= x17;
balance3.. x12 + x15 =e= x11;
balance4.. x6 + x11 =e= x3 + x5;
balance5.. x7 + x8 =e= x6;
balance6.. x20 + x22 =e= x23;
balance7.. x14 + x24 =e= x23;

spec1.. x10 =l= 0.8*x17;
spec2.. x10 =g= 0.4*x17;
spec3.. x12 =l= 5*x14;
spec4.. x12 =g= 2*x14;

flow1.. x2 =l= 50*y1;
flow2.. x4 =l= 50*y2;
flow3.. x9 =l= 50*y3;
flow4.. x12 + x14 =l= 50*y4;
flow5.. x15 =l= 50*y5;
flow6.. x19 =l= 50*y6;
flow7.. x21 =l= 50*y7;
flow8.. x10 + x17 =l= 50*y8;

pick1.. y1 + y2 =e= 1;
pick2.. y4 + y5 =l= 1;
pick3.. y6 + y7 =e= y4;
pick4.. y3 =l= y8;
output.. x7 + x18 + x24 =g= 0.1;

earnings.. profit =e= 10*x3 + 15*x5 + 40*x9 + 65*x18 + 60*x20 + 80*x22 + 35*x25
  - x2 - x4 - 15*x10 - 15*x14 - 80*x17 - 25*x19 - 35*x21
  - 5*y1 - 8*y2 - 6*y3 - 10*y4 - 6*y5 - 7*y6 - 4*y7 - 5*y8 - 122;

Model duran / all /;
Solve duran using minlp maximizing profit;
