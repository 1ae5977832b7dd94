switchq_library(scenarios
  src/model/default_points.cpp
  src/model/distribution.cpp
  src/model/names.cpp
  src/model/phases.cpp
  src/model/place.cpp
  src/model/resolve.cpp
  src/model/resolve_distribution.cpp
  src/model/resolve_measure.cpp
  src/model/resolve_system.cpp
  src/model/wording.cpp)
set_source_files_properties(src/model/names.cpp PROPERTIES
  COMPILE_DEFINITIONS SWITCHQ_VERSION="${PROJECT_VERSION}")
