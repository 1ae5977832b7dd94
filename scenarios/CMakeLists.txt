switchq_library(scenarios
  src/csv/cell_numbers.cpp
  src/csv/column.cpp
  src/csv/data_files.cpp
  src/csv/layout.cpp
  src/csv/odd_rows.cpp
  src/csv/rows.cpp
  src/file/field.cpp
  src/file/override.cpp
  src/file/read.cpp
  src/file/read_distribution.cpp
  src/file/read_study.cpp
  src/file/scenario_file.cpp
  src/file/shorthand.cpp
  src/file/to_json.cpp
  src/model/default_points.cpp
  src/model/distribution.cpp
  src/model/names.cpp
  src/model/phases.cpp
  src/model/place.cpp
  src/model/require.cpp
  src/model/resolve.cpp
  src/model/resolve_distribution.cpp
  src/model/resolve_measure.cpp
  src/model/resolve_run.cpp
  src/model/resolve_system.cpp
  src/text/encoding.cpp
  src/text/files.cpp
  src/text/numbers.cpp
  src/text/utf8.cpp
  src/text/wording.cpp
  src/yaml/parse.cpp
  src/yaml/pitfalls.cpp
  src/yaml/shield.cpp
  src/yaml/tree.cpp
  src/yaml/write.cpp)
switchq_use_internal_headers(switchq_scenarios)
target_link_libraries(switchq_scenarios PRIVATE yaml-cpp)
target_compile_definitions(switchq_scenarios PRIVATE SWITCHQ_VERSION="${PROJECT_VERSION}")
# Full optimisation would be slower to compile, and reading is quick enough without it.
target_compile_options(switchq_scenarios PRIVATE $<$<CONFIG:Release>:-O2>)

if(SWITCHQ_TESTS)
  add_subdirectory(tests)
endif()
