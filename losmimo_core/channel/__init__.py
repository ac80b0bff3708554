"""The radio channel. A matrix has a row for each receive and a column for each transmit antenna."""
