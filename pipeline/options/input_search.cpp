#include "pipeline/options/input_search.hpp"

#include <filesystem>

#include "core/formats/files/digest.hpp"
#include "core/support/error_text.hpp"
#include "pipeline/options/common.hpp"
#include "pipeline/run/manifest.hpp"

namespace lfrgen {
namespace {

namespace fs = std::filesystem;

bool is_same_file(const fs::path& one, const fs::path& other) {
  std::error_code ignored;
  return fs::equivalent(one, other, ignored);
}

/// A pipe would be used up, so only a file is looked at.
bool has_hash(const fs::path& path, const std::string& hash) {
  if (std::error_code ignored; fs::is_other(path, ignored)) return false;
  try {
    Digest digest;
    const InputFile file(path, InputFile::kNoBudget, true, &digest);
    return digest.finish() == hash;
  } catch (const InputError&) {
    return false;
  }
}

/// The files may have been moved or copied with the manifest. So the path that the job was given
/// is also tried from the working directory, the manifest's folder and the folders above that.
std::string find_by_hash(const fs::path& folder, const std::string& recorded,
                         const std::string& relative, const std::string& hash) {
  std::vector<fs::path> found;
  const auto consider = [&](const fs::path& path) {
    const auto is_same = [&](const fs::path& other) { return is_same_file(path, other); };
    if (is_stored(path) && std::none_of(found.begin(), found.end(), is_same)) found.push_back(path);
  };
  consider(folder / recorded);
  consider(recorded);
  if (!relative.empty()) {
    consider(relative);
    for (fs::path above = fs::absolute(folder / ".").lexically_normal(); above.has_relative_path();
         above = above.parent_path())
      consider(above / relative);
  }
  if (found.empty()) return recorded;
  if (found.size() == 1) return found.front();  // Its hash is checked as it is read.
  const auto right = std::find_if(found.begin(), found.end(),
                                  [&](const fs::path& path) { return has_hash(path, hash); });
  return right != found.end() ? *right : found.front();
}

/// The folder from which the relative path `tail` leads to the file `whole`, if there is one.
std::optional<fs::path> folder_before(const fs::path& whole, const fs::path& tail) {
  fs::path folder = fs::weakly_canonical(whole);
  for (auto parts = std::distance(tail.begin(), tail.end()); parts > 0; --parts)
    folder = folder.parent_path();
  return tail.is_relative() && is_same_file(folder / tail, whole) ? std::optional(folder)
                                                                  : std::nullopt;
}

/// A manifest without hashes has its paths as seen from the folder in which its job ran, and does
/// not name that. If the input and the result have one name, the file beside the manifest may be
/// either.
std::string tell_from_result(const fs::path& folder, const Config::Entry& entry,
                             const fs::path& result) {
  const fs::path input = entry.text;
  const fs::path beside = folder / input;
  const bool is_result = is_same_file(beside, result) || is_same_file(beside, folder / result);
  const bool ran_in_folder = !is_result && result.is_relative() && is_stored(folder / result);
  if (ran_in_folder) return beside;
  if (const auto origin = folder_before(beside, result); origin && is_stored(*origin / input))
    return *origin / input;
  const bool has_other = is_stored(input) && !is_same_file(input, beside);
  if (is_result && has_other) return input;
  if (!is_result && !has_other) return beside;
  refuse("{}{} beside it {} the result of that run, and not its input. Name the input with --{}",
         entry.where, excerpt(entry.text), is_result ? "is" : "may be", entry.option->name);
}

/// Of several samples, the one whose index could give it the input's name.
fs::path result_like(const std::string& output, const fs::path& input) {
  const std::string name = input.filename();
  const std::size_t begin = std::min(fs::path(output).filename().string().find("{}"), name.size());
  const std::string index = name.substr(begin, name.find_first_not_of("0123456789", begin) - begin);
  return fs::path(sample_path(output, index.empty() ? "0" : index)).lexically_normal();
}

}  // namespace

std::string find_input(const Config& config, const Config::Entry& entry) {
  if (entry.text == "-") return entry.text;
  const fs::path folder = fs::path(config.path).parent_path();
  const std::string_view option = entry.option->name;
  if (const std::string hash = text_of(config.hashes, option); !hash.empty())
    return find_by_hash(folder, entry.text, text_of(config.relative_paths, option), hash);
  const fs::path input = fs::path(entry.text).lexically_normal();
  if (std::error_code ignored; !fs::exists(folder / entry.text, ignored)) return entry.text;
  const fs::path result = result_like(config.output, input);
  const bool may_be_result =
      input.is_relative() && input != result && input.filename() == result.filename();
  return may_be_result ? tell_from_result(folder, entry, result) : (folder / entry.text).string();
}

}  // namespace lfrgen
