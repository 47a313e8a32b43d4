"""From one plan to the next.

`baseline` and `edits` read what people work by. `repair` mends it with the fewest moves, and
`moves` makes those that pay. `diary` lays a plan over the dates, and `changes` says what differs.
"""
