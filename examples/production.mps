* Two products share a press and an oven. The best plan makes 25 lamps and 55 vases, for a profit of 1400.
NAME          PRODUCTION
OBJSENSE
    MAX
ROWS
 N  profit
 L  press
 L  oven
 G  orders
COLUMNS
    lamps     profit              12   press                2
    lamps     oven                 1   orders               1
    vases     profit              20   press                1
    vases     oven                 3   orders               1
RHS
    limits    press              105   oven               190
    limits    orders              10
BOUNDS
 UP stock     lamps               40
ENDATA
