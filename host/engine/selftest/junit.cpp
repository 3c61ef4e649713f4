#include <pugixml.hpp>
#include <sstream>

#include "host/engine/selftest/selftest.hpp"

namespace fxfix {

std::string ToJunit(const SelftestReport& report) {
  pugi::xml_document document;
  pugi::xml_node suite = document.append_child("testsuites").append_child("testsuite");
  suite.append_attribute("name") = ("fxfix selftest of " + report.subject).c_str();
  suite.append_attribute("tests") = report.cases.size();
  suite.append_attribute("failures") = report.Failures();

  pugi::xml_node properties = suite.append_child("properties");
  const auto add = [&](const char* name, const auto& value) {
    pugi::xml_node property = properties.append_child("property");
    property.append_attribute("name") = name;
    property.append_attribute("value") = value;
  };
  add("simulated", report.is_simulated);
  if (const auto& speed = report.speed) {
    add("events_a_second", speed->events_a_second);
    if (speed->events_a_clock) add("events_a_clock", speed->events_a_clock->ToString().c_str());
    add("round_trip_median_ns", speed->median_trip.count());
    add("round_trip_p99_ns", speed->p99_trip.count());
  }

  for (const TestCase& result : report.cases) {
    pugi::xml_node node = suite.append_child("testcase");
    node.append_attribute("classname") = "fxfix.selftest";
    node.append_attribute("name") = result.name.c_str();
    node.append_attribute("time") = Decimal(result.took.count() / 1'000, 6).ToString().c_str();
    if (result.failure)
      node.append_child("failure").append_attribute("message") = result.failure->c_str();
  }
  std::ostringstream text;
  document.save(text, "  ");
  return text.str();
}

}  // namespace fxfix
