\ A day's plan for a bakery: trays of each product, for the most profit.
Maximize
 profit: 11 bread + 8 rolls + 20 cakes + 7 biscuits
Subject To
 flour:  5 bread + 3 rolls + 2 cakes + 2 biscuits <= 120
 butter:           1 rolls + 3 cakes + 2 biscuits <= 35
 oven:   2 bread + 1 rolls + 4 cakes + 1 biscuits <= 60
 orders:   bread +   rolls                        >= 10
Bounds
 bread >= 5
 cakes <= 8
End
