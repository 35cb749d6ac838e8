// GEXF, Gephi's format. Times are passed over, so a dynamic graph is the union of its states.

#include "core/formats/reading/attributed/xml_graph.hpp"
#include "core/formats/text/entities.hpp"
#include "core/formats/writing/pairs.hpp"

namespace lfrgen {
namespace {

class GexfParser final : public XmlGraph {
 public:
  using XmlGraph::XmlGraph;

  Content start(const XmlElement& element) override {
    const auto is = [&](std::string_view name, std::string_view parent) {
      return element.name == name && element.parent == parent;
    };
    if (element.parent.empty()) {
      check_root(element, "gexf");
    } else if (is("edge", "edges")) {
      start_edge(element);
    } else if (is("node", "nodes")) {
      open_node(element.at("id", file_));
      set("label", element.find("label").value_or(""));
    } else if (is("attvalues", "node") || is("attvalues", "edge")) {
      about_nodes_ = element.parent == "node";
    } else if (is("attvalue", "attvalues")) {
      take_value(element);
    } else if (is("graph", "gexf")) {
      open_graph();
      arcs_.declared.directed = directed_ = element.find("defaultedgetype") == "directed";
    } else if (is("attributes", "graph")) {
      about_nodes_ = element.find("class").value_or("node") == "node";
    } else if (is("attribute", "attributes")) {
      const std::string_view key = element.at("id", file_);
      start_definition();
      define(about_nodes_ ? of_nodes_ : of_edges_, key, element.find("title").value_or(key));
    } else if (is("default", "attribute")) {
      return open_default();
    } else if (element.name != "nodes" && element.name != "edges") {
      return Content::kNothing;
    }
    return Content::kElements;
  }

  void end(std::string_view name, std::string_view text) override {
    if (name == "node") close_node();
    if (name == "edge") arcs_.end_edge();
    if (name == "default") set_default(text);
  }

 private:
  void start_edge(const XmlElement& element) {
    const auto type = element.find("type");
    add_edge(element, type ? type == "directed" : directed_);
    if (const auto weight = element.find("weight")) nodes_.weigh("weight", *weight);
  }

  // Version 1.0 calls the key `id`.
  void take_value(const XmlElement& element) {
    const std::string_view key =
        element.find("id") ? *element.find("id") : element.at("for", file_);
    const std::string_view name = name_of(about_nodes_ ? of_nodes_ : of_edges_, key);
    const std::string_view value = element.at("value", file_);
    if (!about_nodes_ && nodes_.is_weight(name)) nodes_.weigh(name, value);
    if (about_nodes_ && in_node() && nodes_.wants(name)) set(name, value);
  }

  bool directed_ = false;
  /// Whether the open list of attributes or values is.
  bool about_nodes_ = false;
};

std::string attributes_of(const GraphWriter& writer, std::span<const CommunityAttribute> levels) {
  std::string text;
  const auto add = [&](std::string_view name, bool is_text) {
    text += fmt::format("      <attribute id=\"{0}\" title=\"{0}\" type=\"{1}\"/>\n", name,
                        is_text ? "string" : "integer");
  };
  if (writer.is_bipartite()) add("bipartite", false);
  for (const CommunityAttribute& level : levels) add(level.name(), level.is_text());
  return text.empty() ? ""
                      : fmt::format("    <attributes class=\"node\">\n{}    </attributes>\n", text);
}

// Version 1.2, which older readers know too, wants an id for each edge.
void write_gexf(GraphWriter& writer) {
  const NodeLabels& labels = writer.labels();
  const std::vector<CommunityAttribute> levels = writer.community_attributes();
  const NodeLabels& keys = writer.keys();
  writer.write(
      fmt::format("<?xml version=\"1.0\" encoding=\"UTF-8\"?>\n"
                  "<gexf xmlns=\"http://www.gexf.net/1.2draft\" version=\"1.2\">\n"
                  "  <graph defaultedgetype=\"{}\">\n{}    <nodes>\n",
                  writer.is_directed() ? "directed" : "undirected", attributes_of(writer, levels)));
  writer.write_nodes([&](Node node, std::string& text) {
    keys.append_id(text += "      <node id=\"", node, append_escaped);
    labels.append_id(text += "\" label=\"", node, append_escaped);
    text += "\">";
    if (writer.is_bipartite()) {
      text += fmt::format(R"(<attvalues><attvalue for="bipartite" value="{:d}"/></attvalues>)",
                          writer.is_column(node));
    }
    if (!levels.empty() && levels.front().is_set_for(node)) {
      text += "<attvalues>";
      for (const CommunityAttribute& level : levels)
        level.append(text, node, "<attvalue for=\"", "\" value=\"", "\"/>");
      text += "</attvalues>";
    }
    text += "</node>\n";
  });
  writer.write("    </nodes>\n    <edges>\n");
  write_each_edge(writer, [&](std::string& text, Edge edge, const EdgeLine& line) {
    append_decimal(text += "      <edge id=\"", line.number);
    keys.append_id(text += "\" source=\"", first(edge), append_escaped);
    keys.append_id(text += "\" target=\"", second(edge), append_escaped);
    line.append_weight(text, "\" weight=\"");
    text += "\"/>\n";
  });
  writer.write("    </edges>\n  </graph>\n</gexf>\n");
}

}  // namespace

constinit const Format kGexf{
    .name = "gexf",
    .description = "GEXF",
    .extension = ".gexf",
    .telling_endings = {".gexf"},
    .holds_name = is_xml_text,
    .holds_isolated_nodes = true,
    .holds_communities = true,
    .weighs = Format::Weighs::kAny,
    .read_text = [](TextFile& file, const ReadOptions& options,
                    Arcs& arcs) { GexfParser(file, options, arcs).run(); },
    .fit = [](const Preview& preview) { return XmlGraph::fit(preview, "gexf"); },
    .write = write_gexf,
    .chunk_bytes_an_edge = 224,
    .expected_bytes =
        [](Node nodes, Count edges) {
          return bytes_of_pairs(nodes, edges + nodes) + 40 * (edges + nodes);
        },
};

}  // namespace lfrgen
