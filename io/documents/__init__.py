"""What the formats with named attributes share: GML, GraphML, GEXF, DOT and JSON.

`declarations` collects their nodes and edges, and `elements` walks through XML.
May import the draft, `tables`, `streams` and `kernels`.
"""
