"""The released interface: a thin face over the layers below."""
