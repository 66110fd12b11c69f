"""JSON that draws a map. Its lines meet where their coordinates do, and it names no edges."""

import re
from typing import Any

from diameter_cli.io.formats.json_graph.listing import Listing, all_are
from diameter_cli.io.streams.conversions import GEOJSON, OPENSTREETMAP, TOPOJSON, unreadable

_GEOMETRY = r"(Multi)?(Point|LineString|Polygon)|GeometryCollection"


def refuse_other_maps(root: Any) -> None:
    """These have keys, such as `arcs` and `nodes`, that would pass for a graph's."""
    if not isinstance(root, dict):
        return
    if root.get("type") == "Topology" and root.keys() >= {"arcs", "objects"}:
        raise unreadable(TOPOJSON)
    if root.keys() >= {"osm3s", "elements"}:
        raise unreadable(f"the JSON of Overpass. Ask it for [out:xml], which is {OPENSTREETMAP}")


def refuse_geojson(root: Any, listing: Listing | None) -> None:
    """Refuse it unless its features name their ends. An area's NAME_1 and NAME_2 are none."""
    first = root[0] if all_are(dict, root) else root
    if not isinstance(first, dict) or not _has_type(first, f"Feature(Collection)?|{_GEOMETRY}"):
        return
    if first.keys().isdisjoint(("features", "geometry", "geometries", "coordinates")):
        return
    if listing and listing.ends and isinstance(feature := listing.origins[0], dict):
        is_area = _has_type(feature.get("geometry"), "(Multi)?Polygon")
        listing = None if is_area and listing.ends[0][-1:].isdigit() else listing
    if not listing:
        raise unreadable(GEOJSON)


def _has_type(value: Any, pattern: str) -> bool:
    kind = value.get("type") if isinstance(value, dict) else None
    return isinstance(kind, str) and bool(re.fullmatch(pattern, kind))
