// The only file that includes nlohmann/json, which is slow to compile.
#include <nlohmann/json.hpp>

#include "cli/report.hpp"

namespace fluidtab::cli {
namespace {

using Json = nlohmann::ordered_json;

// NOLINTNEXTLINE(misc-no-recursion): as deep as the report that a command wrote.
Json as_json(const Datum& datum) {
    switch (datum.kind) {
        case Datum::Kind::boolean: return datum.real != 0;
        case Datum::Kind::integer:
            return datum.string.starts_with('-') ? Json(std::stoll(datum.string))
                                                 : Json(std::stoull(datum.string));
        case Datum::Kind::real: return datum.real;
        case Datum::Kind::string: return datum.string;
        case Datum::Kind::list: {
            Json list = Json::array();
            for (const Datum& item : datum.items) {
                list.push_back(as_json(item));
            }
            return list;
        }
        case Datum::Kind::record: {
            Json record = Json::object();
            for (std::size_t n = 0; n < datum.items.size(); ++n) {
                record[datum.keys[n]] = as_json(datum.items[n]);
            }
            return record;
        }
        default: return nullptr;
    }
}

}  // namespace

std::string json_text(const Datum& datum) {
    return as_json(datum).dump(2, ' ', false, Json::error_handler_t::replace);
}

}  // namespace fluidtab::cli
