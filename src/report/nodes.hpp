// The drawn nodes, as columns for the page's script.
#pragma once

#include "report/json.hpp"
#include "report/report.hpp"
#include "report/sketch.hpp"

namespace prunus::report {

json::Value id_json(const Answer& answer, Node node);
json::Value nodes_json(const Answer& answer, const Sketch& sketch);

}  // namespace prunus::report
