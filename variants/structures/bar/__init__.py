from variants.structures.bar.bar import Bar

STRUCTURE = Bar
