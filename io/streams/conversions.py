"""Files that hold a network but no list of its edges, and how to make one of each.

Each is known at another stage of reading: as bytes, as an archive, as rows or as JSON.
"""

from diameter_cli.kernels.errors import InputError

OPENSTREETMAP = (
    "OpenStreetMap data. Keep its roads with `osmium tags-filter FILE w/highway -o roads.osm`, and "
    "save them in Python with `osmnx.save_graphml(osmnx.graph_from_xml('roads.osm', "
    "retain_all=True), 'roads.graphml')`"
)
_JOIN_LINES = (
    "Join its lines at their ends in Python: `t = geopandas.read_file(FILE, on_invalid='ignore')"
    ".explode(); t.crs = t.crs or 4326; "
    "t = t[t.geom_type == 'LineString'].to_crs(t.estimate_utm_crs()); "
    "networkx.write_edgelist(momepy.gdf_to_nx(t, integer_labels=True), 'edges.txt', "
    "data=['mm_len'])`"
)
GEOJSON = f"GeoJSON. If its features name their ends, give --columns those keys. {_JOIN_LINES}"
TOPOJSON = f"TopoJSON. {_JOIN_LINES}"
GTFS = (
    "GTFS, a timetable. For the arcs between successive stops, run this in Python, and read "
    "edges.csv with --directed: `t = pandas.read_csv('stop_times.txt', dtype={'stop_id': str})"
    ".sort_values(['trip_id', 'stop_sequence']); "
    "t.assign(source=t.groupby('trip_id').stop_id.shift(), target=t.stop_id)"
    "[['source', 'target']].dropna().to_csv('edges.csv', index=False)`"
)
MERMAID = (
    "a Mermaid diagram. Save its links as CSV, with a row `A,B` for each `A --> B`, and read that "
    "with --directed"
)
GFA = (
    "a GFA assembly graph. For its segments and their links, without strands, run "
    """`awk '$1 == "S" {print $2, $2} $1 == "L" {print $2, $4} """
    """$1 == "E" {sub(/.$/, "", $3); sub(/.$/, "", $4); print $3, $4}' FILE > edges.txt`"""
)


def unreadable(what: str) -> InputError:
    return InputError(f"this is not a graph file that can be read: it is {what}")
