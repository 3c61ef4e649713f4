#include "host/output/page/page.hpp"

#include <fmt/core.h>

#include "host/output/page/day_view.hpp"

namespace fxfix {

std::string_view PageMarkup();
std::string_view PageStyle();
std::string_view PageScript();
std::string_view PlotScript();
std::string_view ChartLibrary();

namespace {

constexpr std::string_view kStyleType = "text/css";
constexpr std::string_view kScriptType = "text/javascript";

std::string Assemble(std::string_view head, std::string_view tail) {
  std::string page(PageMarkup());
  page.insert(page.rfind("</body>"), tail);
  return page.insert(page.find("</head>"), head);
}

}  // namespace

std::array<PageFile, 4> PageFiles() {
  return {{{"page.css", kStyleType, PageStyle()},
           {"chart.js", kScriptType, ChartLibrary()},
           {"plot.js", kScriptType, PlotScript()},
           {"page.js", kScriptType, PageScript()}}};
}

std::string LivePage() {
  std::string head;
  for (const PageFile& file : PageFiles()) {
    head += file.type == kStyleType
                ? fmt::format("<link rel=\"stylesheet\" href=\"page/{}\">\n", file.name)
                : fmt::format("<script defer src=\"page/{}\"></script>\n", file.name);
  }
  return Assemble(head, "");
}

std::string ReportPage(const DayResults& day, Section record) {
  std::vector<Section> view = ViewOf(day);
  record.name = "record";
  view.push_back(Narrowed(std::move(record), {"revision", "digest", "stored_at", "source"}));
  std::string head =
      "<meta http-equiv=\"Content-Security-Policy\" content=\"default-src 'none'; img-src data:; "
      "style-src 'unsafe-inline'; script-src 'unsafe-inline'\">\n";
  std::string tail = fmt::format("<script id=\"stored\" type=\"application/json\">{}</script>\n",
                                 ToPageJson(view));
  for (const PageFile& file : PageFiles()) {
    if (file.type == kStyleType) {
      head += fmt::format("<style>\n{}</style>\n", file.text);
    } else {
      tail += fmt::format("<script>\n{}</script>\n", file.text);
    }
  }
  return Assemble(head, tail);
}

}  // namespace fxfix
