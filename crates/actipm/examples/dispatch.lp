\ Three power plants meet a demand of 400 MW. Each further MW from a plant costs more than the last.
Minimize
 cost: 10 coal + 20 gas + 45 oil + [ 0.04 coal ^ 2 + 0.1 gas ^ 2 + 0.2 oil ^ 2 ] / 2
Subject To
 demand:    coal + gas + oil = 400
 emissions: coal + 0.5 gas + 0.8 oil <= 350
Bounds
 coal <= 250
 gas <= 200
 oil <= 100
End
