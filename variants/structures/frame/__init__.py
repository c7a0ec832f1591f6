from variants.structures.frame.frame import Frame

STRUCTURE = Frame
