#include <bit>
#include <cmath>

#include "core/formats/reading/node_tables/community_file.hpp"
#include "core/formats/reading/node_tables/values.hpp"
#include "core/formats/text/decimal.hpp"
#include "core/formats/text/weight_text.hpp"
#include "core/formats/writing/graph_writer.hpp"
#include "core/support/parallel.hpp"
#include "core/support/random.hpp"
#include "havel_hakimi/power_law.hpp"
#include "tests/catch.hpp"
#include "tests/support.hpp"

namespace lfrgen::test {
namespace {

using namespace std::string_literals;

/// A graph as "u-v" words under its own ids.
std::string spelled(const Graph& graph) {
  const auto id = [&](Node node) {
    return graph.labels.named() ? std::string(graph.labels.names[node])
                                : std::to_string(graph.labels.number(node));
  };
  std::string text;
  for (const Edge edge : read_all(graph.edges->stream()))
    text += id(first(edge)) + "-" + id(second(edge)) + " ";
  return text;
}

Graph read(Sandbox& box, const std::string& name, const std::string& content,
           const ReadOptions& options = {}) {
  return read_graph(box.write(name, content), options, box.context());
}

std::string utf16(const std::string& ascii, bool little) {
  std::string wide;
  for (const char c : ascii) wide += little ? std::string{c, 0} : std::string{0, c};
  return wide;
}

}  // namespace

TEST_CASE("edge lists are read as people save them", "[formats]") {
  const std::string content = GENERATE(
      "1 2\n2 3\n1 10\n"s, "1\t2\r\n2\t3\r\n1\t10"s, "1 2\r2 3\r1 10\r"s,
      "\xef\xbb\xbf"
      "1,2\n2,3\n1,10\n"s,
      "# SNAP\n% KONECT\n\n  1   2 \n\n2\t3\n1 10 # last\n\x1a"s,
      "Source,Target\n1,2\n2,3\n1,10\n,\n"s,
      "\"from\";\"to\"\n\"1\";\"2\"\n\"2\";\"3\"\n\"1\";\"10\"\n"s, "sep=;\n1;2\n2;3\n1;10\n"s,
      "My network, 2024\nu v\n1 2\n2 3\n1 10\n"s, "1 2 {}\n2 3 {}\n1 10 {}\n"s,
      ",source,target\n0,1,2\n1,2,3\n2,1,10\n"s, "1, 2\n2, 3\n1, 10\n"s,
      "1.0 2.0\n2.0 3.0\n1.0 10.0\n"s,
      "1.000e+00 2.000e+00\n2.000e+00 3.000e+00\n1.000e+00 1.000e+01\n"s,
      "1 2\n2 1\n2 3\n3 2\n10 1\n1 10\n"s, "\xff\xfe" + utf16("1\t2\r\n2\t3\r\n1\t10\r\n", true),
      "\xfe\xff" + utf16("1 2\n2 3\n1 10\n", false), utf16("1 2\n2 3\n1 10\n", true));
  CAPTURE(content);
  Sandbox box;
  const Graph graph = read(box, "g.txt", content);
  CHECK(spelled(graph) == "1-2 1-10 2-3 ");
  CHECK(graph.warning.empty());
}

TEST_CASE("ids may be names, or numbers of 64 bits", "[formats]") {
  const auto [content, expected] = GENERATE(table<std::string, std::string>({
      {"a b\nb c\n", "a-b b-c "},
      {"source,target\nNew York,\"Washington, \"\"DC\"\"\"\nBoston,New York\n",
       "New York-Washington, \"DC\" New York-Boston "},
      {"A title\nx,y,weight\na,b,1\nb,c,2\n", "a-b b-c "},
      {"node1 node2\nnode2 node3\n", "node1-node2 node2-node3 "},
      {"007 7\n7 8\n", "007-7 7-8 "},
      {"weight,target,source\n5,1,2\n", "1-2 "},
      {"18446744073709551615 5\n5 4294967296\n", "5-4294967296 5-18446744073709551615 "},
      {"", ""},
  }));
  CAPTURE(content);
  Sandbox box;
  CHECK(spelled(read(box, "g.txt", content)) == expected);
}

TEST_CASE("what is not simple is dropped and counted, or refused if strict", "[formats]") {
  const std::string content = "1 2 0.5\n2 1\n2 3\n2 3\n2 3\n4 4\n";
  Sandbox box;
  const Graph graph = read(box, "g.txt", content);
  CHECK(spelled(graph) == "1-2 2-3 ");
  CHECK(graph.nodes() == 4);
  CHECK_THAT(graph.warning, ContainsSubstring("1 loop,") && ContainsSubstring("2 repeated edges") &&
                                ContainsSubstring("1 one-way arc") &&
                                ContainsSubstring("1 weight"));
  ReadOptions strict;
  strict.strict = true;
  CHECK_THROWS_WITH(read(box, "g.txt", content, strict),
                    ContainsSubstring("--strict") && ContainsSubstring("1 loop"));
}

TEST_CASE("a broken file is refused with its name, line and cause", "[formats]") {
  const std::string banner = "%%MatrixMarket matrix coordinate pattern symmetric\n";
  const auto [name, content, message] = GENERATE_COPY(table<std::string, std::string, std::string>({
      {"g.txt", "1 2\n2 3\n4", "line 3: expected two node ids"},
      {"g.csv", "1,2\n#N/A,3\n3,4\n", "line 2: the node id '#N/A'"},
      {"g.txt", "1 2\n2 3\n3 x\n", "line 3: the node id 'x'"},
      {"g.txt", "1 2\n2 3\n3 -4\n", "line 3: the node id '-4'"},
      {"g.txt", "1 2\n2 3\n3 1.000\n", "line 3: the node id '1.000'"},
      {"g.txt", "1 2\n2 3\n3 1.23457E+11\n", "line 3: the node id"},
      {"g.txt", "1 2\n1 18446744073709551616\n",
       "line 2: the node id '18446744073709551616' is above the limit"},
      {"g.txt", "1 2\n" + std::string(3 * kMiB, '7'), "line 2: the line is longer"},
      {"g.txt", "<?xml version=\"1.0\"?>\n<svg>\n", "not a format"},
      {"g.csv", "a,b\n\"c,d\ne,f\n", "line 2: a quote is not closed"},
      {"g.graph", "1000000000000000000 1\n2\n1\n", "line 1: expected a METIS header"},
      {"g.graph", "4 2\n2\n1 3\n", "ends after 2 of the 4 nodes"},
      {"g.graph", "3 3\n2\n1 3\n2\n", "line 1: the header has 3 edges"},
      {"g.graph", "3 2\n% note\n2\n1 3\n1\n", "line 5: node 3 lists 1, but 1 does not list 3"},
      {"g.graph", "2 1\n2\n3\n", "line 3: expected a neighbour from 1 to 2"},
      {"g.graph", "2 1 1\n2 5\n1\n", "line 3: a weight"},
      {"g.mtx", banner + "3 3 2\n2 1\n", "ends after 1 of the 2 entries"},
      {"g.mtx", banner + "3 4 1\n2 1\n", "line 2: an adjacency matrix is square"},
      {"g.mtx", banner + "3 3 1\n4 1\n", "line 3: expected a row from 1 to 3"},
      {"g.bin", "\1\0\0\0\2\0\0\0\3"s, "byte 8"},
      {"g.thrill", "\2\1\0\0\0"s, "ends after 1 of the 2 neighbours"},
      {"g.thrill", "\1\5\0\0\0"s, "names node 5"},
      {"g.gz", "\x1f\x8b\x08\0\0\0\0\0\0\x03\x33"s, "truncated"},
  }));
  Sandbox box;
  CHECK_THROWS_MATCHES(
      read(box, name, content), InputError,
      Predicate<InputError>([&, file = name, cause = message](const InputError& error) {
        UNSCOPED_INFO(error.what());
        return ContainsSubstring(file).match(error.what()) &&
               ContainsSubstring(cause).match(error.what());
      }));
}

TEST_CASE("line numbers stay right across the parser's chunks", "[formats][threads]") {
  std::string content;
  for (int i = 0; i < 60'000; ++i)
    content +=
        i % 997 == 0 ? "# note\r\n" : std::to_string(i) + " " + std::to_string(i + 1) + "\r\n";
  Sandbox box;
  with_threads(4, [&] {
    CHECK_THROWS_WITH(read(box, "g.txt", content + "5 x\r\n"), ContainsSubstring("line 60001:"));
  });
}

TEST_CASE("every format gives back the graph that was written", "[formats][threads][long]") {
  const Format* const format = GENERATE(filter(
      [](const Format* each) { return each->write != nullptr && each->why_not_undirected.empty(); },
      from_range(kFormats)));
  CAPTURE(format->name);
  const FileType type{format, GENERATE(Compression::kNone, Compression::kGzip, Compression::kZstd,
                                       Compression::kBzip2, Compression::kXz)};
  const Node size = format->is_dense ? 400 : 4000;  // A matrix grows with its square.
  const DegreeSequence degrees = draw_degrees(PowerLaw(2, size * 9 / 40, 2), size, Seed(1));
  const Edges edges = start_of(degrees);
  const Node nodes = degrees.nodes() + 3;
  Sandbox box;
  const auto write = [&](const std::string& name, std::size_t threads, std::size_t memory) {
    FileRoles roles;
    Outputs outputs(false, roles);
    with_threads(threads, [&] {
      write_graph({nodes, streamed(edges), {}}, type,
                  outputs.add(box.path(name), FileRoles::kGraph), box.context(memory));
    });
    CHECK_FALSE(std::filesystem::exists(box.path(name)));
    outputs.commit();
    return box.read(name);
  };
  const std::string name = "g" + type.extension();
  CHECK((write(name, 1, kMiB) == write("other", 3, 64 * kMiB)));
  with_threads(2, [&] {
    const Graph graph = read_graph(box.path(name), {}, box.context(kMiB));
    CHECK((read_all(graph.edges->stream()) == edges));
    CHECK(graph.nodes() == (format->holds_isolated_nodes ? nodes : degrees.nodes()));
    CHECK(graph.warning.empty());
  });
}

TEST_CASE("formats are recognised by content", "[formats]") {
  const std::string content =
      GENERATE("4 3\n2\n1 3\n2 4\n3\n"s,
               "%%MatrixMarket matrix coordinate real general\n4 4 3\n1 2 1\n2 3 1\n3 4 1\n"s,
               "\1\1\0\0\0\1\2\0\0\0\1\3\0\0\0\0"s, "0 1\n1 2\n2 3\n"s);
  Sandbox box;
  CHECK(spelled(read(box, "data", content)) == "0-1 1-2 2-3 ");
}

TEST_CASE("a reader reports what its file says of the graph", "[formats]") {
  const std::string general = "%%MatrixMarket matrix coordinate real general\n3 3 2\n";
  const std::string nodes = "<node id='0'/><node id='1'/>";
  const auto [content, directed, weighted, first_side] =
      GENERATE_COPY(table<std::string, bool, bool, Node>({
          {"1 2\n2 3\n", false, false, 0},
          {"1 2 0.5\n", false, true, 0},
          {"# Directed graph: g.txt\n1 2\n", true, false, 0},
          {"% asym unweighted\n1 2\n", true, false, 0},
          {"% bip posweighted\n% 3 9 9\n1 1 4\n2 1 4\n2 2 4\n", false, true, 2},
          {"2 1 1\n2 5\n1 5\n", false, true, 0},
          {general + "1 2 1\n3 2 1\n", true, true, 0},
          {general + "2 1 4\n3 2 4\n", false, true, 0},
          {"graph [ directed 1 node [ id 0 ] edge [ source 0 target 0 value 3 ] ]", true, true, 0},
          {"graph [ directed 0 ]", false, false, 0},
          {"<graphml><graph edgedefault='directed'/></graphml>", true, false, 0},
          {"<gexf><graph><nodes>" + nodes +
               "</nodes><edges><edge source='0' target='1' type='directed' "
               "weight='2'/></edges></graph></gexf>",
           true, true, 0},
          {"*Vertices 3 1\n*Edges\n1 2\n", false, false, 1},
          {"*Vertices 3 1\n*Arcs\n2 3 7\n", true, true, 0},
          {"p sp 2 1\na 1 2 7\n", true, true, 0},
          {",a,b,c\na,0,1,0\nb,0,0,2\nc,1,0,0\n", true, true, 0},
          {",x,y,z\na,0,1,0\nb,1,0,1\n", false, false, 2},
      }));
  CAPTURE(content);
  Sandbox box;
  const DeclaredKind kind = read(box, "data", content).declared;
  CHECK(std::tie(kind.directed, kind.weighted, kind.first_side) ==
        std::tie(directed, weighted, first_side));
}

TEST_CASE("Thrill parts are one file, and a missing one is noticed", "[formats]") {
  Sandbox box;
  box.write("g.part-00000", "\1\1\0\0\0"s);
  box.write("g.part-00002", "\0"s);
  CHECK_THROWS_WITH(read_graph(box.path("g"), {}, box.context()),
                    ContainsSubstring("g.part-00001"));
  box.write("g.part-00001", "\1\2\0\0\0"s);
  CHECK(spelled(read_graph(box.path("g"), {}, box.context())) == "0-1 1-2 ");
}

TEST_CASE("a METIS line may be longer than any buffer", "[formats]") {
  constexpr Node kLeaves = 400'000;
  std::string content = std::to_string(kLeaves + 1) + " " + std::to_string(kLeaves) + "\n";
  for (Node leaf = 0; leaf < kLeaves; ++leaf) content += std::to_string(leaf + 2) + " ";
  for (Node leaf = 0; leaf < kLeaves; ++leaf) content += "\n1";
  Sandbox box;
  CHECK(read(box, "star.graph", content).degrees.front() == kLeaves);
}

TEST_CASE("lists of values are read as people save them", "[formats]") {
  const std::string content =
      GENERATE("3\n1\n2\n"s, "degree\r\n3\r\n1\r\n2\r\n\r\n"s, "3 1 2"s, "[3, 1, 2]\n"s,
               "node,degree\n2,2\n0,3\n1,1\n"s, "1\t3\n2\t1\n3\t2\n"s, "# d\n3.0\n1.0\n2.0\n"s,
               "name;degree\nx;3\ny;1\nz;2\n"s, "\xff\xfe" + utf16("3\n1\n2\n", true));
  CAPTURE(content);
  Sandbox box;
  CHECK(read_values(InputFile(box.write("d.txt", content)), "degree") == Buffer<Degree>{3, 1, 2});
}

TEST_CASE("a doubtful list of values is refused", "[formats]") {
  const std::string content =
      GENERATE("3\n-1\n2\n"s, "3\n1.5\n2\n"s, "degree,count\n1,5\n2,3\n"s, "5 3\n9 1\n"s,
               "3\n1 2\n2\n"s, ""s, "3\n1,234\n2\n"s, "degree\nNaN\n1\n1\n"s,
               "node,degree\nx,3\n1,1\n2,1\n"s, "node\n0\n1\n"s, "node,degree\n0,\n1,\n"s);
  CAPTURE(content);
  Sandbox box;
  CHECK_THROWS_AS(read_values(InputFile(box.write("d.txt", content)), "degree"), InputError);
}

TEST_CASE("communities are matched to the graph's ids", "[formats]") {
  const auto [name, graph_text, content] = GENERATE(table<std::string, std::string, std::string>({
      {"g.txt", "0 1\n1 2\n", "0 5\n1 5 6\n2 6\n"},
      {"g.txt", "1 2\n2 3\n", "1\t1 \n2\t1 2 \n3\t2 \n"},
      {"g.txt", "a b\nb c\n", "node,community\nc,dark red\nb,blue\na,blue\nb,dark red\n"},
      {"g.txt", "0 1\n1 2\n", "community,note,node\n5,a,0\n5,b,1\n6,c,1\n6,d,2\n"},
      {"g.graph", "3 2\n2\n1 3\n2\n", "1 5\n2 5 6\n3 6\n"},
      {"g.graph", "3 2\n2\n1 3\n2\n", "0 5\n1 5 6\n2 6\n"},
  }));
  CAPTURE(content);
  Sandbox box;
  Graph graph = read(box, name, graph_text);
  const Communities communities =
      read_communities(box.write("c.txt", content), {}, graph, box.context());
  CHECK(communities.count == 2);
  CHECK(communities.memberships.shared(0, 1) + communities.memberships.shared(1, 2) == 2);
  CHECK(communities.memberships.shared(0, 2) == 0);
  CHECK_THROWS_WITH(read_communities(box.write("c.txt", content.substr(0, content.find('\n'))), {},
                                     graph, box.context()),
                    ContainsSubstring("c.txt"));
}

TEST_CASE("numbers are written as std::to_string writes them", "[formats]") {
  Random random(Seed(1));
  for (int i = 0; i < 20'000; ++i) {
    const std::uint64_t value = i < 2000 ? i : random.next() >> random.below(64U);
    std::string text;
    append_decimal(text, value);
    REQUIRE(text == std::to_string(value));
  }
}

TEST_CASE("weights are rounded as printf does, and read back as they were", "[formats]") {
  Random random(Seed(1));
  const auto read_back = [](double weight) {
    std::string text;
    append_weight(text, weight);
    return std::strtod(text.c_str(), nullptr);
  };
  int wrong = 0;
  for (int i = 0; i < 100'000; ++i) {
    const double weight = std::pow(10, 16 * random.unit() - 8);
    const double rounded = rounded_to_six_digits(weight);
    wrong += rounded != std::stod(fmt::format("{:.6g}", weight)) ? 1 : 0;
    for (const double each : {weight, rounded, -rounded, std::bit_cast<double>(random.next())})
      wrong += std::isfinite(each) && read_back(each) != each ? 1 : 0;
  }
  CHECK(wrong == 0);
}

}  // namespace lfrgen::test
