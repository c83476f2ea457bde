*SENSE:Maximize
NAME          blend
ROWS
 N  OBJ
 L  cap_1
 G  _C1
 E  link
 G  lo
 L  hi
COLUMNS
    c         _C1        1.000000000000e+00
    c         OBJ       -1.000000000000e+00
    d         link       1.000000000000e+00
    d         OBJ        5.000000000000e-01
    MARK      'MARKER'                 'INTORG'
    e         cap_1      2.000000000000e+00
    e         OBJ        1.000000000000e+00
    MARK      'MARKER'                 'INTEND'
    MARK      'MARKER'                 'INTORG'
    f         link       1.000000000000e+00
    f         OBJ        1.000000000000e+00
    MARK      'MARKER'                 'INTEND'
    g         link       1.000000000000e-03
    g         OBJ        1.000000000000e+00
    x_(1,_'a')  cap_1      1.000000000000e+00
    x_(1,_'a')  _C1       -1.000000000000e+00
    x_(1,_'a')  lo         1.000000000000e+00
    x_(1,_'a')  hi         1.000000000000e+00
    x_(1,_'a')  OBJ        3.000000000000e+00
    x_(2,_'b')  cap_1      1.000000000000e+00
    x_(2,_'b')  lo        -1.000000000000e+00
    x_(2,_'b')  hi        -1.000000000000e+00
    x_(2,_'b')  OBJ        2.000000000000e+00
RHS
    RHS       cap_1      9.500000000000e+00
    RHS       _C1       -6.000000000000e+00
    RHS       link      -3.000000000000e+00
    RHS       lo         1.000000000000e+00
    RHS       hi         3.000000000000e+00
BOUNDS
 FR BND       c       
 MI BND       d       
 UP BND       d         -1.000000000000e+00
 LO BND       e          0.000000000000e+00
 BV BND       f       
 FX BND       g          2.000000000000e+00
 LO BND       x_(1,_'a')  -2.000000000000e+00
 UP BND       x_(1,_'a')   4.000000000000e+00
 LO BND       x_(2,_'b')  -2.000000000000e+00
 UP BND       x_(2,_'b')   4.000000000000e+00
ENDATA
