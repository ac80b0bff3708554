"""From a channel to a rate: the budget, the receiver and the modem."""
