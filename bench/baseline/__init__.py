"""Both loop models in SciPy and CoolProp, written from docs/model.md and not from the C source.

They are the independent check of the engine and the baseline of its speed. Units are SI, with
angles in degrees. They find solutions; they do not say why a design has none.
"""
