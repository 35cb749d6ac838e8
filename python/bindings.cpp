#include <nanobind/nanobind.h>
#include <nanobind/ndarray.h>
#include <nanobind/stl/optional.h>
#include <nanobind/stl/pair.h>
#include <nanobind/stl/string.h>
#include <nanobind/stl/string_view.h>
#include <nanobind/stl/tuple.h>
#include <nanobind/stl/variant.h>
#include <nanobind/stl/vector.h>
#include <unistd.h>

#include <array>
#include <memory>
#include <tuple>

#include "pipeline/api/samples.hpp"

namespace nb = nanobind;

namespace lfrgen {
namespace {

using Pairs = nb::ndarray<const std::uint64_t, nb::shape<-1, 2>, nb::c_contig, nb::device::cpu>;
using List = nb::ndarray<const std::uint32_t, nb::ndim<1>, nb::c_contig, nb::device::cpu>;
using Weights = nb::ndarray<const double, nb::ndim<1>, nb::c_contig, nb::device::cpu>;
using Setting = std::pair<std::string, std::variant<nb::bytes, List>>;

Options options_of(const std::vector<Setting>& settings) {
  Options options;
  for (const auto& [name, value] : settings) {
    if (const auto* list = std::get_if<List>(&value)) {
      options.set(name, std::vector(list->data(), list->data() + list->size()));
    } else {
      const auto& text = std::get<nb::bytes>(value);
      options.set(name, std::string(text.c_str(), text.size()));
    }
  }
  return options;
}

std::span<const NodePair> span_of(const Pairs& pairs) {
  return {reinterpret_cast<const NodePair*>(pairs.data()), pairs.shape(0)};
}

std::span<const double> span_of(const std::optional<Weights>& weights) {
  return weights ? std::span(weights->data(), weights->size()) : std::span<const double>();
}

/// Messages may quote bytes from a file that are not UTF-8.
nb::object text_of(const std::string& bytes) {
  return nb::steal(
      PyUnicode_DecodeUTF8(bytes.data(), static_cast<Py_ssize_t>(bytes.size()), "replace"));
}

/// Hooks run on the calling thread, which is where Python delivers Ctrl-C. `check` stops the
/// job by raising an exception.
Hooks hooks_of(const nb::callable& on_message, const nb::callable& on_progress,
               const nb::callable& check) {
  Hooks hooks;
  hooks.cancelled = [&] {
    const nb::gil_scoped_acquire gil;
    if (PyErr_CheckSignals() != 0) throw nb::python_error();
    check();
    return false;
  };
  hooks.message = [&](Severity severity, const std::string& text) {
    const nb::gil_scoped_acquire gil;
    on_message(severity == Severity::kWarning, text_of(text));
  };
  hooks.progress = [&](const std::vector<StageProgress>& stages) {
    const nb::gil_scoped_acquire gil;
    for (const StageProgress& stage : stages)
      on_progress(stage.name, stage.done, stage.seconds, stage.finished);
  };
  return hooks;
}

template <class T>
auto array_of(std::vector<T> values) {
  auto owned = std::make_unique<std::vector<T>>(std::move(values));
  const std::vector<T>* const kept = owned.get();
  T* const data = owned->data();
  const nb::capsule owner(
      kept, [](void* vector) noexcept { delete static_cast<std::vector<T>*>(vector); });
  return nb::ndarray<nb::numpy, T, nb::ndim<1>>(data, {owned.release()->size()}, owner);
}

/// The nodes, edges, memberships and mixing of lfrgen::Arrays.
using Inputs =
    std::tuple<std::uint64_t, std::optional<Pairs>, std::optional<Pairs>, std::optional<Weights>>;

Arrays arrays_of(const Inputs& inputs) {
  const auto& [nodes, edges, memberships, mixing] = inputs;
  Arrays arrays{nodes};
  if (edges) arrays.edges = span_of(*edges);
  if (memberships) arrays.memberships = span_of(*memberships);
  if (mixing) arrays.node_mixing = span_of(mixing);
  return arrays;
}

void append_ends(std::span<const NodePair> edges, std::vector<std::uint64_t>& ends) {
  for (const NodePair edge : edges) ends.insert(ends.end(), {edge.u, edge.v});
}

struct Call {
  std::string job;
  Options options;
  std::optional<Pairs> graph;
  std::optional<Weights> weights;
  std::optional<Pairs> trades;
  Arrays arrays;
  bool to_memory;

  Report run(const Receiver& into, const Hooks& hooks) const {
    const auto edges = [&](std::span<const NodePair> block) { into.edges(block, {}); };
    if (job == "generate")
      return to_memory ? generate_from(arrays, options, into, hooks) : generate(options, hooks);
    if (job == "fit") return fit_from(arrays, options, hooks);
    if (job == "realize")
      return to_memory ? realize(options, edges, hooks) : realize(options, hooks);
    if (job == "convert")
      return to_memory ? convert_into(options, into, hooks) : convert(options, hooks);
    if (job == "stats") return stats(options, hooks);
    if (graph && trades) return trade(span_of(*graph), span_of(*trades), options, edges, hooks);
    if (graph) return randomize_into(span_of(*graph), span_of(weights), options, into, hooks);
    return to_memory ? randomize_into(options, into, hooks) : randomize(options, hooks);
  }
};

nb::tuple run(const std::string& job, const std::vector<Setting>& settings, bool to_memory,
              const std::optional<Pairs>& graph, const std::optional<Weights>& given_weights,
              const std::optional<Pairs>& trades, const Inputs& inputs,
              const nb::callable& on_message, const nb::callable& on_progress,
              const nb::callable& check) {
  const Call call{job,    options_of(settings), graph,    given_weights,
                  trades, arrays_of(inputs),    to_memory};
  std::vector<std::uint64_t> ends;
  std::vector<double> weights;
  std::vector<std::uint32_t> macro;
  std::vector<std::uint64_t> real_ends;
  std::vector<std::string> real_ids;
  const Receiver keep{
      [&](std::span<const NodePair> edges, std::span<const double> own) {
        append_ends(edges, ends);
        weights.insert(weights.end(), own.begin(), own.end());
      },
      [&](std::span<const std::uint32_t> labels) { macro.assign(labels.begin(), labels.end()); },
      [&](std::string_view id) {
        if (!call.arrays.edges) real_ids.emplace_back(id);
      },
      [&](std::span<const NodePair> edges) { append_ends(edges, real_ends); }};
  Report report;
  {
    const nb::gil_scoped_release released;
    report = call.run(keep, hooks_of(on_message, on_progress, check));
  }
  nb::list ids;
  for (const std::string& id : real_ids) ids.append(text_of(id));
  return nb::make_tuple(report.manifest, array_of(std::move(ends)), array_of(std::move(weights)),
                        array_of(std::move(report.membership_offsets)),
                        array_of(std::move(report.communities)), array_of(std::move(macro)),
                        array_of(std::move(real_ends)), ids);
}

class Sampler {
 public:
  Sampler(const std::vector<Setting>& settings, const Pairs& graph,
          const std::optional<Weights>& weights, nb::callable on_message, nb::callable on_progress,
          nb::callable check)
      : callables_{std::move(on_message), std::move(on_progress), std::move(check)} {
    const Options options = options_of(settings);
    const nb::gil_scoped_release released;
    samples_ = std::make_unique<Samples>(
        weighted_samples(span_of(graph), span_of(weights), options,
                         hooks_of(callables_[0], callables_[1], callables_[2])));
  }
  Sampler(const Sampler&) = delete;
  ~Sampler() { close(); }

  /// The ends of the next sample's edges and their weights, or None.
  nb::object next() {
    if (getpid() != process_)
      throw RunError("these samples belong to the process before the fork. Call samples() anew");
    std::optional<Samples::Sample> sample;
    if (samples_) {
      const nb::gil_scoped_release released;
      sample = samples_->next();
    }
    if (!sample) return nb::none();
    const auto* const ends = reinterpret_cast<const std::uint64_t*>(sample->data());
    const std::span<const double> weights = samples_->weights();
    return nb::make_tuple(array_of(std::vector(ends, ends + 2 * sample->size())),
                          array_of(std::vector(weights.begin(), weights.end())));
  }

  void close() {
    // A child has none of the job's threads, and could wait for them for ever.
    if (getpid() != process_) std::ignore = samples_.release();
    samples_.reset();
  }

 private:
  std::array<nb::callable, 3> callables_;
  pid_t process_ = getpid();
  std::unique_ptr<Samples> samples_;
};

template <class Error>
void add_error(nb::module_& module, const char* name, PyObject* base) {
  const nb::object type =
      nb::steal(PyErr_NewException((std::string("lfrgen.") + name).c_str(), base, nullptr));
  module.attr(name) = type;
  const auto translate = [](const std::exception_ptr& thrown, void* python_type) {
    try {
      std::rethrow_exception(thrown);
    } catch (const Error& error) {
      PyErr_SetObject(static_cast<PyObject*>(python_type), text_of(error.what()).ptr());
    }
  };
  nb::register_exception_translator(translate, type.ptr());
}

}  // namespace
}  // namespace lfrgen

NB_MODULE(_core,
          module) {  // NOLINT(performance-unnecessary-value-param): the macro's own signature.
  module.attr("version") = lfrgen::version();
  lfrgen::add_error<lfrgen::InputError>(module, "InputError", PyExc_ValueError);
  lfrgen::add_error<lfrgen::RunError>(module, "RunError", PyExc_RuntimeError);
  nb::set_leak_warnings(false);  // A daemon thread's iterator is never freed.
  nb::class_<lfrgen::Sampler>(module, "Sampler")
      .def(nb::init<const std::vector<lfrgen::Setting>&, const lfrgen::Pairs&,
                    const std::optional<lfrgen::Weights>&, nb::callable, nb::callable,
                    nb::callable>(),
           nb::arg("settings"), nb::arg("graph"), nb::arg("weights").none(), nb::arg("on_message"),
           nb::arg("on_progress"), nb::arg("check"))
      .def("next", &lfrgen::Sampler::next)
      .def("close", &lfrgen::Sampler::close);
  module.def("run", &lfrgen::run, nb::arg("job"), nb::arg("settings"), nb::arg("to_memory"),
             nb::arg("graph").none(), nb::arg("weights").none(), nb::arg("trades").none(),
             nb::arg("arrays"), nb::arg("on_message"), nb::arg("on_progress"), nb::arg("check"));
}
