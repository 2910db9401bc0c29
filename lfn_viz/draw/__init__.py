"""The drawing kit that every view shares. It knows no view, and no pyplot."""
