switchq_library(validation
  src/identities.cpp
  src/resolution.cpp
  src/rows.cpp
  src/validate.cpp
  src/verdict.cpp
  src/study/candidates.cpp
  src/study/fingerprint.cpp
  src/study/folder.cpp
  src/study/output.cpp
  src/study/points.cpp
  src/study/record.cpp
  src/study/search.cpp
  src/study/search_summary.cpp
  src/study/study.cpp
  src/study/sweep.cpp
  src/study/threshold.cpp
  src/study/workbench.cpp
  src/output/overview.cpp
  src/output/printable.cpp
  src/output/records.cpp
  src/output/render.cpp
  src/output/row_tables.cpp
  src/output/table.cpp
  src/output/text.cpp
  src/output/words.cpp
  src/output/write_file.cpp)
target_link_libraries(switchq_validation
  PUBLIC switchq::scenarios $<TARGET_NAME_IF_EXISTS:switchq::sim> $<TARGET_NAME_IF_EXISTS:switchq::analytic>
  PRIVATE nlohmann_json::nlohmann_json)
target_include_directories(switchq_validation PUBLIC
  $<BUILD_INTERFACE:${PROJECT_SOURCE_DIR}/sim/include> $<BUILD_INTERFACE:${PROJECT_SOURCE_DIR}/analytic/include>)
# Nothing here is hot, and full optimisation would double the time it takes to build.
target_compile_options(switchq_validation PRIVATE $<$<CONFIG:Release>:-O1>)

target_link_libraries(switchq_validation PRIVATE $<BUILD_INTERFACE:Boost::headers>)
