#pragma once

#include "model/descriptor.hpp"

// Which model of the catalog the options of `generate` select.

namespace lfrgen {

/// The groups of all models, each in the place that the models give it. With several families,
/// --model comes first.
OptionGroups groups_of_models();

const ModelDescriptor& model_of(const Arguments& arguments);

/// Refuses the options of the other models, and takes their groups away.
void keep_options_of_model(Arguments& arguments);

/// The job's options, and those of the other models of its family.
std::vector<const Option*> options_of_family(const Arguments& arguments);

}  // namespace lfrgen
