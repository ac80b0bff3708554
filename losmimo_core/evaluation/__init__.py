"""How good a layout is: metrics, the budget and the receivers. It knows no design method."""
