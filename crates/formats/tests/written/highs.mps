NAME        
OBJSENSE
  MAX
ROWS
 N  Obj     
 L  cap     
 G  r_ekk0  
 E  link    
 L  r       
 G  r_ekk1  
 N  r_ekk2  
COLUMNS
    x(1,a)    Obj       3
    x(1,a)    cap       1
    x(1,a)    r_ekk0    -1
    x(1,a)    r         1
    x(1,a)    r_ekk2    1
    x(2,b)    Obj       2
    x(2,b)    cap       1
    x(2,b)    r         -1
    c         Obj       -1
    c         r_ekk0    1
    d         Obj       0.5
    d         link      1
    MARK0000  'MARKER'                 'INTORG'
    e         Obj       1
    e         cap       2
    f         Obj       1
    f         link      1
    MARK0001  'MARKER'                 'INTEND'
    g         Obj       1
    g         link      0.001
    idle      Obj       0
RHS
    RHS_V     Obj       -7
    RHS_V     cap       9.5
    RHS_V     r_ekk0    -6
    RHS_V     link      -3
    RHS_V     r         3
    RHS_V     r_ekk1    -1
RANGES
    RANGE     r         2
BOUNDS
 LO BOUND     x(1,a)    -2
 UP BOUND     x(1,a)    4
 LO BOUND     x(2,b)    -2
 UP BOUND     x(2,b)    4
 FR BOUND     c       
 MI BOUND     d       
 UP BOUND     d         -1
 LI BOUND     e         0
 BV BOUND     f       
 FX BOUND     g         2
ENDATA
