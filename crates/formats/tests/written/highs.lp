\ File written by HiGHS .lp file handler
max
 obj: +3 x(1,a) +2 x(2,b) -1 c +0.5 d +1 e +1 f +1 g  +7
st
 cap: +1 x(1,a) +1 x(2,b) +2 e <= +9.5
 r_ekk0: -1 x(1,a) +1 c >= -6
 link: +1 d +1 f +0.001 g = -3
 rlo: +1 x(1,a) -1 x(2,b) >= +1
 rup: +1 x(1,a) -1 x(2,b) <= +3
 r_ekk1: >= -1
bounds
 -2 <= x(1,a) <= 4
 -2 <= x(2,b) <= 4
 c free
 -inf <= d <= -1
 f <= 1
 g = 2
bin
 f
gen
 e
semi
end
