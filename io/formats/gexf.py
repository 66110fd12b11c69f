"""GEXF, Gephi's format. An edge weighs 1 by default, and a mutual one runs both ways."""

from diameter_cli.io.documents.declarations import Declarations
from diameter_cli.io.documents.elements import Element, choice, walk
from diameter_cli.io.draft import Draft
from diameter_cli.io.streams.text import Text
from diameter_cli.kernels.errors import InputError

_TYPES = {"directed": True, "undirected": False, "mutual": False}


def read(text: Text, draft: Draft) -> None:
    draft.format = "GEXF"
    declared = Declarations(draft, default_weight="1", other_names=False)
    titles: dict[str, str] = {}  # of the edges' attributes
    defaults: dict[str, str] = {}

    def default(element: Element) -> None:
        if attribute := element.within("attribute"):
            attribute.values["default"] = "".join(element.text)

    def attribute(element: Element) -> None:
        if element.parent and element.parent.attributes.get("class") == "edge":
            identifier = element.attributes.get("id", "")
            titles[identifier] = element.attributes.get("title", identifier)
            if "default" in element.values:
                defaults[titles[identifier]] = element.values["default"]

    def value(element: Element) -> None:
        if (values := element.within("attvalues")) and (edge := values.within("edge")):
            identifier = element.attributes.get("for") or element.attributes.get("id", "")
            title, given = titles.get(identifier, identifier), element.attributes.get("value", "")
            wanted = draft.options.weighted and str(draft.options.weight or "weight").casefold()
            if edge.values.setdefault(title, given) != given and title.casefold() == wanted:
                cause = f"the edge's {title!r} changes with time. Export a single moment"
                raise InputError(cause, line=element.line)

    def node(element: Element) -> None:
        if element.within("nodes"):
            declared.node(
                element.attributes.get("id"), element.attributes.get("label"), element.line
            )

    def edge(element: Element) -> None:
        if not (graph := element.within("edges")):
            return
        while graph.parent and graph.name != "graph":
            graph = graph.parent
        given = element.attributes
        one_way = _TYPES.get(given.get("type", "").strip().lower())
        if one_way is None and "type" in given and draft.options.directed is None:
            draft.note(  # NetworkX writes an attribute of that name here
                "Some edges have a `type` that is no direction, so they run as the graph's do."
            )
        if one_way is None and (one_way := choice(graph, "defaultedgetype", _TYPES)) is None:
            draft.no_direction()
        values = (
            defaults | element.values | ({"weight": given["weight"]} if "weight" in given else {})
        )
        declared.edge(given.get("source"), given.get("target"), bool(one_way), values, element.line)

    def graph(element: Element) -> None:
        declared.graph(element.line)
        if element.attributes.get("mode") == "dynamic":
            draft.note("The graph changes with time. All its edges were read as if at once.")

    closed = {"default": default, "attribute": attribute, "attvalue": value}
    walk(text, "gexf", closed | {"node": node, "edge": edge, "graph": graph})
    declared.finish()
