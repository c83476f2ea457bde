* Source:     Pyomo MPS Writer
* Format:     Free MPS
*
NAME unknown
OBJSENSE
 MAX
ROWS
 N  o
 L  c_u_cap_
 G  c_l_fl_
 E  c_e_link_
 G  r_l_r_
 L  r_u_r_
 E  c_e_ONE_VAR_CONSTANT
COLUMNS
     x(1_a) o 3
     x(1_a) c_u_cap_ 1
     x(1_a) c_l_fl_ -1
     x(1_a) r_l_r_ 1
     x(1_a) r_u_r_ 1
     x(2_b) o 2
     x(2_b) c_u_cap_ 1
     x(2_b) r_l_r_ -1
     x(2_b) r_u_r_ -1
     c o -1
     c c_l_fl_ 1
     d o 0.5
     d c_e_link_ 1
     e o 1
     e c_u_cap_ 2
     f o 1
     f c_e_link_ 1
     g o 1
     g c_e_link_ 0.001
     ONE_VAR_CONSTANT o 7
     ONE_VAR_CONSTANT c_e_ONE_VAR_CONSTANT 1
RHS
     RHS c_u_cap_ 9.5
     RHS c_l_fl_ -6
     RHS c_e_link_ -3
     RHS r_l_r_ 1
     RHS r_u_r_ 3
     RHS c_e_ONE_VAR_CONSTANT 1
BOUNDS
 LO BOUND x(1_a) -2
 UP BOUND x(1_a) 4
 LO BOUND x(2_b) -2
 UP BOUND x(2_b) 4
 FR BOUND c
 MI BOUND d
 UP BOUND d -1
 LI BOUND e 0
 UI BOUND e 10E20
 BV BOUND f
 LO BOUND g 2
 UP BOUND g 2
ENDATA
