"""From a hospital to a draft: `score`, `corridors`, `agenda` and `bound`, in that order.

`drafting` joins the middle two, and tries other layouts where one has no agenda.
`whole_model` is the thesis's model (P), which does all of that at once for a small hospital.
"""
