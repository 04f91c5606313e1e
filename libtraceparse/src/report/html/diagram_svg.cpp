// A thread waits for at most one other, so the graph is laid out as one column, which also fits a phone. Neighbouring
// boxes of one process share a band. An edge to the next box runs straight down the spine, with its label beside it;
// any other edge goes round by a rail in the margin. Nothing can overlap, since each label has a row of its own.
//
//          +- band ------------------+
//     .--> | [ box                 ] |
//     |    |    | label              |
//     |    | [ box                 ] |
//     |    +----|--------------------+
//     '---------' label
//    rail     spine
#include "report/html/diagram_svg.h"

#include <algorithm>
#include <utility>

namespace traceparse::html {
namespace {

constexpr int kWidth = 392;
constexpr int kBoxLeft = 34;
constexpr int kBoxRight = kWidth - 22;
constexpr int kBandPadding = 10;
constexpr int kRail = 8;
constexpr int kSpine = kBoxLeft + 18;
constexpr int kLabelLeft = kSpine + 12;
constexpr int kLine = 16;
constexpr int kBandTitle = 26;
constexpr int kArrow = 8;
constexpr int kBandTints = 3;

struct Row {
  int entry = 0;  ///< Where an edge from the rail joins the spine, above its label.
  int label = 0;  ///< The top of the label of the edge that enters from above.
  int top = 0;
  int bottom = 0;
  int closing_label = 0;
  int exit = 0;  ///< Where a closing edge leaves the spine, below its label.

  [[nodiscard]] int middle() const { return (top + bottom) / 2; }
};

int height_of(const std::vector<std::string>& lines) { return static_cast<int>(lines.size()) * kLine; }

Markup text_lines(const std::vector<std::string>& lines, std::string_view style, int left, int top) {
  Markup text;
  for (const std::string& line : lines) {
    top += kLine;
    text.add(R"(<text class="{}" x="{}" y="{}">{}</text>)", style, left, top - 4, line);
  }
  return text;
}

class Drawing {
 public:
  Drawing(const Diagram& diagram, const ThreadLinks& links) : diagram_(diagram), links_(links) {}

  Markup draw() && {
    for (std::size_t at = 0; at < diagram_.nodes.size(); ++at) place_row(at);
    for (const DiagramEdge& edge : diagram_.edges) draw_edge(edge);
    for (std::size_t at = 0; at < diagram_.nodes.size(); ++at) draw_box(diagram_.nodes[at], rows_[at]);
    return Markup("<svg class=\"graph\" viewBox=\"0 0 {} {}\" role=\"group\" aria-label=\"Wait graph\">\n{}</svg>\n",
                  kWidth, y_ + 2, shapes_);
  }

 private:
  [[nodiscard]] const DiagramEdge* find_edge(EdgeKind kind, std::size_t DiagramEdge::*end, std::size_t node) const {
    const auto found = std::find_if(diagram_.edges.begin(), diagram_.edges.end(),
                                    [&](const DiagramEdge& edge) { return edge.kind == kind && edge.*end == node; });
    return found == diagram_.edges.end() ? nullptr : &*found;
  }

  [[nodiscard]] bool continues_band(std::size_t at) const {
    const std::vector<DiagramNode>& nodes = diagram_.nodes;
    return at > 0 && at < nodes.size() && !nodes[at].starts_part && nodes[at].process == nodes[at - 1].process;
  }

  void place_row(std::size_t at) {
    const DiagramNode& node = diagram_.nodes[at];
    Row& row = rows_.emplace_back();
    if (at > 0) y_ += 10;
    if (find_edge(EdgeKind::queue, &DiagramEdge::from, at) != nullptr) y_ += 8;
    if (node.starts_part) {
      if (at > 0) y_ += 14;
      shapes_.append(text_lines({"Deadlock elsewhere"}, "part", kBoxLeft - kBandPadding, y_));
      y_ += kLine + 6;
    }
    if (const DiagramEdge* const entering = find_edge(EdgeKind::onward, &DiagramEdge::to, at)) {
      row.entry = y_ + 6;
      row.label = y_;
      y_ += height_of(entering->label) + 12;
    }
    if (node.process && !continues_band(at)) {
      band_top_ = y_;
      y_ += kBandTitle;
    }
    row.top = y_;
    y_ += 32 + height_of(node.detail) + (node.place.empty() ? 0 : kLine);
    row.bottom = y_;
    if (node.process && !continues_band(at + 1)) close_band(*node.process);
    if (const DiagramEdge* const closing = find_edge(EdgeKind::closing, &DiagramEdge::from, at)) {
      row.closing_label = y_ + 8;
      y_ += 8 + height_of(closing->label);
      row.exit = y_ - 4;
      y_ += 4;
    }
  }

  void close_band(std::size_t process) {
    y_ += kBandPadding;
    shapes_.add(R"(<rect class="band tint-{}" x="{}" y="{}" width="{}" height="{}" rx="10"/>)", process % kBandTints,
                kBoxLeft - kBandPadding, band_top_, kBoxRight - kBoxLeft + 2 * kBandPadding, y_ - band_top_);
    shapes_.append(text_lines({diagram_.processes[process]}, "band-title", kLabelLeft, band_top_ + 5));
  }

  void draw_edge(const DiagramEdge& edge) {
    const Row& from = rows_[edge.from];
    const Row& to = rows_[edge.to];
    std::string path;
    std::string head;
    if (edge.kind == EdgeKind::closing) {
      path = fmt::format("M{} {}V{}q0 8 -8 8H{}q-8 0 -8 -8V{}q0 -8 8 -8H{}", kSpine, from.bottom, from.exit - 8,
                         kRail + 8, to.middle() + 8, kBoxLeft - kArrow);
      head = fmt::format("M{} {}l-9 -5v10z", kBoxLeft, to.middle());
    } else if (edge.kind == EdgeKind::queue) {
      // It ends on the cycle's closing edge, since the queue is not for any one of its threads.
      path = fmt::format("M{} {}V{}", kSpine - 10, from.top, to.exit + kArrow);
      head = fmt::format("M{} {}l-5 9h10z", kSpine - 10, to.exit + 1);
    } else {
      path = edge.to == edge.from + 1
                 ? fmt::format("M{} {}V{}", kSpine, from.bottom, to.top - kArrow)
                 : fmt::format("M{} {}H{}q-8 0 -8 8V{}q0 8 8 8H{}q8 0 8 8V{}", kBoxLeft, from.middle(), kRail + 8,
                               to.entry - 8, kSpine - 8, to.top - kArrow);
      head = fmt::format("M{} {}l-5 -9h10z", kSpine, to.top);
    }
    const int label_top = edge.kind == EdgeKind::onward ? to.label : from.closing_label;
    const Markup label =
        edge.kind == EdgeKind::queue ? Markup() : text_lines(edge.label, "label", kLabelLeft, label_top);
    shapes_.add("<g class=\"edge{}{}\"><path class=\"line\" d=\"{}\"/><path class=\"head\" d=\"{}\"/>{}</g>\n",
                edge.inferred ? " inferred" : "", edge.in_cycle ? " cycle" : "", path, head, label);
  }

  void draw_box(const DiagramNode& node, const Row& row) {
    constexpr int kTextLeft = kBoxLeft + 12;
    Markup box(R"(<rect x="{}" y="{}" width="{}" height="{}" rx="7"/>)", kBoxLeft, row.top, kBoxRight - kBoxLeft,
               row.bottom - row.top);
    box.append(text_lines({node.name}, "name", kTextLeft, row.top + 8));
    if (!node.mark.empty()) box.append(text_lines({node.mark}, "mark", kBoxRight - 10, row.top + 7));
    box.append(text_lines(node.detail, "detail", kTextLeft, row.top + 25));
    if (!node.place.empty()) box.append(text_lines({node.place}, "place", kTextLeft, row.bottom - kLine - 7));
    const std::string roles = fmt::format("node{}{}{}", node.victim ? " victim" : "", node.root ? " root" : "",
                                          node.in_cycle ? " cycle" : "");
    if (node.thread) {
      shapes_.add("<a class=\"{}\" href=\"#{}\">{}</a>\n", roles, links_.anchor(*node.thread, Place::card), box);
    } else {
      shapes_.add("<g class=\"{} stand-in\">{}</g>\n", roles, box);
    }
  }

  const Diagram& diagram_;
  const ThreadLinks& links_;
  std::vector<Row> rows_;
  Markup shapes_;
  int y_ = 2;
  int band_top_ = 0;
};

}  // namespace

Markup diagram_svg(const Diagram& diagram, const ThreadLinks& links) { return Drawing(diagram, links).draw(); }

}  // namespace traceparse::html
