#pragma once

#include "pipeline/options/request.hpp"
#include "pipeline/stages/to_caller.hpp"

namespace lfrgen {

/// The path of a job's one graph, which is `-` if a caller takes it.
inline std::string output_path(const Request& request, const ToCaller* caller) {
  if (caller != nullptr) {
    caller->check_takes(request.is_weighted());
    return "-";
  }
  return request.required(request.output, "name a file for the graph, or - for standard output")
      .value();
}

/// Its type. A format that cannot hold the kind of graph is refused before any work.
inline FileType output_type(const Request& request, const std::string& path) {
  const FileType type = FileType::of(path, request.format);
  type.format->check_holds(request.with_weights({.kind = request.kind()}));
  return type;
}

}  // namespace lfrgen
