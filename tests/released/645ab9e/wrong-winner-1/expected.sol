paritysol 0;
0 1;
