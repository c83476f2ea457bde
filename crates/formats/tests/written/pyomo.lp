\* Source Pyomo model name=unknown *\

max 
o:
+7 ONE_VAR_CONSTANT
+3 x(1_a)
+2 x(2_b)
-1 c
+0.5 d
+1 e
+1 f
+1 g

s.t.

c_u_cap_:
+1 x(1_a)
+1 x(2_b)
+2 e
<= 9.5

c_l_fl_:
-1 x(1_a)
+1 c
>= -6

c_e_link_:
+1 d
+1 f
+0.001 g
= -3

r_l_r_:
+1 x(1_a)
-1 x(2_b)
>= 1

r_u_r_:
+1 x(1_a)
-1 x(2_b)
<= 3

bounds
   1 <= ONE_VAR_CONSTANT <= 1
   -2 <= x(1_a) <= 4
   -2 <= x(2_b) <= 4
   -inf <= c <= +inf
   -inf <= d <= -1
   0 <= e <= +inf
   0 <= f <= 1
   2 <= g <= 2
general
  e
binary
  f
end
