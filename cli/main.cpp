#include "cli/commands.hpp"

int main(int argc, char** argv) {
  try {
    lfrgen::prepare_process();
    lfrgen::run_program(argv[0], {argv + 1, argv + argc});
    return 0;
  } catch (const std::exception& error) {
    lfrgen::tell_error(error.what());
    return lfrgen::exit_status_of(error);
  }
}
