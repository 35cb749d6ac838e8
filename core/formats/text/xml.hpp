#pragma once

#include <optional>

#include "core/formats/text/text_file.hpp"

namespace lfrgen {

/// A start tag. Its views last only as long as the call that gets it.
struct XmlElement {
  /// These two are without a namespace's prefix. The root's parent is empty.
  std::string_view name;
  std::string_view parent;
  /// Alternating names and values, up to a null.
  const char* const* attributes;

  std::optional<std::string_view> find(std::string_view attribute) const;
  /// Refuses an element that lacks it.
  std::string_view at(std::string_view attribute, const TextFile& file) const;
};

class XmlHandler {
 public:
  /// What `start` wants of an element's content.
  enum class Content { kElements, kText, kNothing };

  virtual ~XmlHandler() = default;
  virtual Content start(const XmlElement& element) = 0;
  /// For each element that `start` saw and wanted anything of. Its `text` is without that of
  /// others.
  virtual void end(std::string_view name, std::string_view text) = 0;
};

/// Reads the file as a stream, in bounded memory. Nothing outside it is ever loaded. The handler
/// may refuse the file, which knows the line.
void parse_xml(TextFile& file, XmlHandler& handler);

/// The name of the first element, if the sample is XML.
std::string xml_root(const TextFile::Sample& sample);

}  // namespace lfrgen
