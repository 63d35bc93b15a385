"""The one parts list of a shipping mark, from which its drawings, NC files, mass, quote and cutting come.

Coordinates are in mm: x along the member from its left end, y up from the top edge of the web, z across.
"""
