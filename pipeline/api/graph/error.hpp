#pragma once

// Installed as <lfrgen/graph/error.hpp>, for programs that need only the exceptions.

#include "../core/support/error.hpp"
