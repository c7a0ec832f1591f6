from variants.structures.section.section import Section

STRUCTURE = Section
