\* blend *\
Maximize
OBJ: - c + 0.5 d + e + f + g + 3 x_(1,_'a') + 2 x_(2,_'b')
Subject To
_C1: c - x_(1,_'a') >= -6
cap_1: 2 e + x_(1,_'a') + x_(2,_'b') <= 9.5
hi: x_(1,_'a') - x_(2,_'b') <= 3
link: d + f + 0.001 g = -3
lo: x_(1,_'a') - x_(2,_'b') >= 1
Bounds
 c free
 -inf <= d <= -1
 0 <= e
 g = 2
 -2 <= x_(1,_'a') <= 4
 -2 <= x_(2,_'b') <= 4
Generals
e
Binaries
f
End
