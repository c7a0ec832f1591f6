from variants.structures.shaft.shaft import Shaft

STRUCTURE = Shaft
