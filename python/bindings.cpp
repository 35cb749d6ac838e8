// The module lfrgen._core. `_core.pyi` has the arguments of its functions.

#include "python/objects.hpp"

#include <unistd.h>

#include <array>
#include <cstring>
#include <deque>

#include "analysis/significance/comparison.hpp"
#include "pipeline/api/samples.hpp"
#include "pipeline/commands/catalog.hpp"
#include "pipeline/commands/command.hpp"
#include "python/tables.hpp"

namespace lfrgen::python {
namespace {

using Pairs = Array<std::uint64_t, NodePair>;
using Weights = Array<double>;

Options options_of(const Object& settings) {
  Options options;
  for (Py_ssize_t i = 0; i < settings.size(); ++i) {
    const std::string name = settings[i][0].text();
    const Object value = settings[i][1];
    if (PyBytes_Check(value.get())) {
      options.set(name, value.text());
    } else {
      const Array<std::uint32_t> list(value);
      options.set(name, std::vector((*list).begin(), (*list).end()));
    }
  }
  return options;
}

/// Hooks run on the calling thread, which is where Python delivers Ctrl-C.
class Callbacks {
 public:
  explicit Callbacks(const Object& three)
      : on_message_(three[0]), on_progress_(three[1]), check_(three[2]) {}
  Callbacks(const Callbacks&) = delete;

  Hooks hooks() const {
    Hooks hooks;
    hooks.cancelled = [this] {
      const Locked locked;
      if (PyErr_CheckSignals() != 0) throw Raised();
      check_();
      return false;
    };
    hooks.message = [this](Severity severity, const std::string& text) {
      const Locked locked;
      on_message_(bool_of(severity == Severity::kWarning), str_of(text));
    };
    hooks.progress = [this](const std::vector<StageProgress>& stages) {
      const Locked locked;
      for (const StageProgress& stage : stages) {
        on_progress_(str_of(stage.name), float_of(stage.done), float_of(stage.seconds),
                     bool_of(stage.finished));
      }
    };
    return hooks;
  }

 private:
  Object on_message_;
  Object on_progress_;
  /// Stops the job by raising an exception.
  Object check_;
};

/// What stands in for the files of a network to imitate.
struct Network {
  explicit Network(const Object& four)
      : nodes(four[0].number()), edges(four[1]), memberships(four[2]), mixing(four[3]) {}

  Arrays arrays() const {
    Arrays arrays{nodes};
    if (edges) arrays.edges = *edges;
    if (memberships) arrays.memberships = *memberships;
    if (mixing) arrays.node_mixing = *mixing;
    return arrays;
  }

  std::uint64_t nodes;
  Pairs edges;
  Pairs memberships;
  Weights mixing;
};

void append_ends(std::span<const NodePair> edges, std::vector<std::uint64_t>& ends) {
  static_assert(sizeof(NodePair) == 2 * sizeof(std::uint64_t));
  const std::size_t before = ends.size();
  ends.resize(before + 2 * edges.size());
  if (!edges.empty()) std::memcpy(&ends[before], edges.data(), edges.size_bytes());
}

struct Call {
  std::string job;
  Options options;
  bool to_memory;
  Pairs graph;
  Weights weights;
  Pairs trades;
  Network network;

  Report run(const Receiver& into, const ColumnCallback& columns, const Hooks& hooks) const {
    const auto edges = [&](std::span<const NodePair> block) { into.edges(block, {}); };
    const Arrays arrays = network.arrays();
    if (!to_memory) return run_command(job, options, hooks);
    if (job == "generate") return generate_with_columns(arrays, options, into, columns, hooks);
    if (job == "fit") return fit_from(arrays, options, hooks);
    if (job == "realize") return realize(options, edges, hooks);
    if (job == "convert" && graph) return convert_into(*graph, *weights, options, into, hooks);
    if (job == "convert") return convert_into(options, into, hooks);
    if (graph && trades) return trade(*graph, *trades, options, edges, hooks);
    if (graph) return randomize_into(*graph, *weights, options, into, hooks);
    return randomize_into(options, into, hooks);
  }
};

Object run(const Object& arguments) {
  const Call call{arguments[0].text(),  options_of(arguments[1]), arguments[2].number() != 0,
                  Pairs(arguments[3]),  Weights(arguments[4]),    Pairs(arguments[5]),
                  Network(arguments[6])};
  const Callbacks callbacks(arguments[7]);
  std::vector<std::uint64_t> ends;
  std::vector<double> weights;
  std::vector<std::string> column_names;
  std::vector<std::uint32_t> columns;
  std::vector<std::uint64_t> real_ends;
  std::vector<std::string> real_ids;
  const Receiver keep{[&](std::span<const NodePair> edges, std::span<const double> own) {
                        append_ends(edges, ends);
                        weights.insert(weights.end(), own.begin(), own.end());
                      },
                      {},
                      [&](std::string_view id) {
                        if (!call.network.edges) real_ids.emplace_back(id);
                      },
                      [&](std::span<const NodePair> edges) { append_ends(edges, real_ends); }};
  const ColumnCallback keep_column = [&](std::string_view name,
                                         std::span<const std::uint32_t> groups) {
    column_names.emplace_back(name);
    columns.insert(columns.end(), groups.begin(), groups.end());
  };
  Report report;
  {
    const Unlocked unlocked;
    report = call.run(keep, keep_column, callbacks.hooks());
  }
  return tuple_of(str_of(report.manifest), array_of(std::move(ends)), array_of(std::move(weights)),
                  array_of(std::move(report.membership_offsets)),
                  array_of(std::move(report.communities)),
                  tuple_of(list_of(column_names), array_of(std::move(columns))),
                  array_of(std::move(real_ends)), list_of(real_ids));
}

/// A pair of the arrays of NodeCommunities.
struct Communities {
  explicit Communities(const Object& two) : communities(two[0]), offsets(two[1]) {}
  NodeCommunities operator*() const { return {*communities, *offsets}; }

  Array<std::uint32_t> communities;
  Array<std::uint64_t> offsets;
};

Object score_arrays(const Object& arguments) {
  const Options options = options_of(arguments[0]);
  const Communities truth(arguments[1]);
  const Communities found(arguments[2]);
  Clusterings clusterings{*truth, *found};
  std::deque<Communities> levels;
  for (Py_ssize_t i = 0; i < arguments[3].size(); ++i)
    clusterings.levels.emplace_back(arguments[3][i][0].text(),
                                    *levels.emplace_back(arguments[3][i][1]));
  const Pairs edges(arguments[4]);
  const Weights weights(arguments[5]);
  if (edges) clusterings.edges = *edges;
  clusterings.weights = *weights;
  const Callbacks callbacks(arguments[6]);
  Report report;
  {
    const Unlocked unlocked;
    report = score_from(clusterings, options, callbacks.hooks());
  }
  return str_of(report.manifest);
}

Object test_graph(const Object& arguments) {
  const auto job = arguments[0].text() == "backbone" ? backbone_from : significance_from;
  const Options options = options_of(arguments[1]);
  const Pairs edges(arguments[2][0]);
  const Weights weights(arguments[2][1]);
  const Array<std::uint64_t> nodes(arguments[2][2]);
  const Array<std::uint64_t> columns(arguments[2][3]);
  const Pairs memberships(arguments[2][4]);
  GraphArrays graph{*edges, *weights, *nodes, *columns};
  if (memberships) graph.memberships = *memberships;
  const Callbacks callbacks(arguments[3]);
  Report report;
  {
    const Unlocked unlocked;
    report = job(graph, options, callbacks.hooks());
  }
  return str_of(report.manifest);
}

Object compare_values(const Object& arguments) {
  const double observed = (*Weights(arguments[0])).front();
  const Weights given(arguments[1]);
  std::vector<double> values((*given).begin(), (*given).end());
  return str_of(to_json(compare(observed, values, Reading::of_any(observed, values))));
}

class Sampler {
 public:
  Sampler(const Options& options, const Pairs& graph, const Weights& weights,
          const Object& callbacks)
      : callbacks_(callbacks) {
    const Unlocked unlocked;
    samples_ =
        std::make_unique<Samples>(weighted_samples(*graph, *weights, options, callbacks_.hooks()));
  }
  Sampler(const Sampler&) = delete;
  ~Sampler() { close(); }

  /// The ends of the next sample's edges and their weights, or None.
  Object next() {
    if (getpid() != process_)
      throw RunError("these samples belong to the process before the fork. Call samples() anew");
    std::optional<Samples::Sample> sample;
    if (samples_) {
      const Unlocked unlocked;
      sample = samples_->next();
    }
    if (!sample) return none();
    const auto* const ends = reinterpret_cast<const std::uint64_t*>(sample->data());
    const std::span<const double> weights = samples_->weights();
    return tuple_of(
        array_of(std::vector(ends, ends + 2 * sample->size())),
        weights.empty() ? none() : array_of(std::vector(weights.begin(), weights.end())));
  }

  /// After the last sample.
  Object manifest() const { return str_of(samples_ ? samples_->report().manifest : "{}"); }

  void close() {
    // A child has none of the job's threads, and could wait for them for ever.
    if (getpid() != process_) std::ignore = samples_.release();
    samples_.reset();
  }

 private:
  Callbacks callbacks_;
  pid_t process_ = getpid();
  std::unique_ptr<Samples> samples_;
};

Object start_samples(const Object& arguments) {
  return owner_of(std::make_unique<Sampler>(options_of(arguments[0]), Pairs(arguments[1]),
                                            Weights(arguments[2]), arguments[3]));
}

Object next_sample(const Object& arguments) { return owned_by<Sampler>(arguments[0]).next(); }

Object manifest_of_samples(const Object& arguments) {
  return owned_by<Sampler>(arguments[0]).manifest();
}

Object stop_samples(const Object& arguments) {
  owned_by<Sampler>(arguments[0]).close();
  return none();
}

/// The names of the options of all commands that pass `test`.
Object options_that(bool (*test)(const Option&)) {
  std::vector<std::string> names;
  for (const Command* command : all_commands()) {
    for (const Option& option : options_of(*command).rows) {
      if (test(option)) names.emplace_back(option.name);
    }
  }
  return list_of(names);
}

bool takes_list(const Option& option) {
  return !option.binding->listed_noun.empty() || option.binding->takes_labels;
}
bool is_repeated(const Option& option) { return option.is(Option::kRepeats); }
bool is_swept(const Option& option) { return option.is(Option::kSweeps); }

PyObject* input_error = nullptr;
PyObject* run_error = nullptr;

/// Runs `body`, and turns what it throws into Python's exceptions.
template <class Body>
PyObject* guarded(Body body) {
  const auto raise = [](PyObject* type, const std::exception& error) {
    PyErr_Format(type, "%s", error.what());  // Which replaces what is not UTF-8.
  };
  try {
    return Py_NewRef(body().get());
  } catch (const Raised& raised) {
    raised.raise_again();
  } catch (const InputError& error) {
    raise(input_error, error);
  } catch (const RunError& error) {
    raise(run_error, error);
  } catch (const std::bad_alloc&) {
    PyErr_NoMemory();
  } catch (const std::exception& error) {
    raise(PyExc_RuntimeError, error);
  }
  return nullptr;
}

template <Object (*Function)(const Object&)>
constexpr PyMethodDef function(const char* name) {
  const PyCFunction call = [](PyObject* /*module*/, PyObject* arguments) {
    return guarded([&] { return Function(Object::borrowed(arguments)); });
  };
  return {name, call, METH_VARARGS, nullptr};
}

Object make_module() {
  static std::array functions{function<run>("run"),
                              function<score_arrays>("score"),
                              function<test_graph>("test_graph"),
                              function<compare_values>("compare"),
                              function<start_samples>("start_samples"),
                              function<next_sample>("next_sample"),
                              function<manifest_of_samples>("manifest_of_samples"),
                              function<stop_samples>("stop_samples"),
                              function<ends_in_headings>("ends_in_headings"),
                              function<edge_columns>("edge_columns"),
                              function<community_columns>("community_columns"),
                              function<community_labels>("community_labels"),
                              function<pairs_by_name>("pairs_by_name"),
                              PyMethodDef{}};
  static PyModuleDef definition{PyModuleDef_HEAD_INIT,
                                "lfrgen._core",
                                nullptr,
                                -1,
                                functions.data(),
                                nullptr,
                                nullptr,
                                nullptr,
                                nullptr};
  import_numpy();
  Object core(PyModule_Create(&definition));
  const auto add = [&](const char* name, const Object& value) {
    if (PyModule_AddObjectRef(core.get(), name, value.get()) != 0) throw Raised();
  };
  const auto add_error = [&](const std::string& name, PyObject* base) {
    const Object type(PyErr_NewException(("lfrgen." + name).c_str(), base, nullptr));
    add(name.c_str(), type);
    return Py_NewRef(type.get());
  };
  add("version", str_of(version()));
  add("list_options", options_that(takes_list));
  add("repeated_options", options_that(is_repeated));
  add("swept_options", options_that(is_swept));
  input_error = add_error("InputError", PyExc_ValueError);
  run_error = add_error("RunError", PyExc_RuntimeError);
  return core;
}

}  // namespace
}  // namespace lfrgen::python

PyMODINIT_FUNC PyInit__core() { return lfrgen::python::guarded(lfrgen::python::make_module); }
