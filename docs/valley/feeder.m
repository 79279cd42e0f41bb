function mpc = feeder
% A made-up 66 kV feeder, with loads in kW and impedances in ohms.
mpc.version = '2';
mpc.baseMVA = 10;
%  bus type Pd   Qd  Gs Bs area Vm Va baseKV zone Vmax Vmin
mpc.bus = [
    1  3    0    0   0  0  1    1  0  66     1    1.05 0.95;
    2  1    3200 900 0  0  1    1  0  66     1    1.05 0.95;
    3  1    2600 750 0  0  1    1  0  66     1    1.05 0.95;
    4  1    900  250 0  0  1    1  0  66     1    1.05 0.95;
    5  1    1100 300 0  0  1    1  0  66     1    1.05 0.95;
    6  1    1800 500 0  0  1    1  0  66     1    1.05 0.95;
];
%  bus Pg Qg Qmax Qmin Vg   mBase status
mpc.gen = [
    1  0  0  50   -50  1.04 10    1;
];
%  from to r   x    b rateA rateB rateC ratio angle status
mpc.branch = [
    1   2  1.5 4    0 20    0     0     0     0     1;
    2   3  4   10   0 6.5   0     0     0     0     1;
    3   4  7   14   0 4     0     0     0     0     1;
    2   5  4   9    0 7     0     0     0     0     1;
    5   6  6   13   0 4     0     0     0     0     1;
    4   6  8   16   0 4     0     0     0     0     0;
];
define_constants;
mpc.branch(:, [BR_R BR_X]) = mpc.branch(:, [BR_R BR_X]) / (66^2 / mpc.baseMVA);
mpc.bus(:, [PD QD]) = mpc.bus(:, [PD QD]) / 1000;
