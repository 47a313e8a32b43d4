"""The Lagrangian relaxation of stage two, which guides the search and bounds its value."""
