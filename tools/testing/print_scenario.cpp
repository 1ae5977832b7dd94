// Prints each scenario file as one line: its resolved JSON, or "error: " and the message. The
// tests written in Python see the reader through it.
#include <cstdio>

#include <switchq/scenario_file.hpp>

int main(int argc, char** argv) {
  for (int i = 1; i < argc; ++i) {
    try {
      std::puts(switchq::to_json(switchq::read_scenario(argv[i])).c_str());
    } catch (const switchq::InputError& error) {
      std::printf("error: %s\n", error.what());
    }
  }
}
