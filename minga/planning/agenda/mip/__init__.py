"""The one docplex model of seating, and the searches that solve it a part at a time."""
