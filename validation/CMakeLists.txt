switchq_library(validation
  src/identities.cpp
  src/resolution.cpp
  src/rows.cpp
  src/validate.cpp
  src/verdict.cpp
  src/study/candidates.cpp
  src/study/examiner.cpp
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
  src/output/numerals.cpp
  src/output/overview.cpp
  src/output/printable.cpp
  src/output/records.cpp
  src/output/render.cpp
  src/output/row_tables.cpp
  src/output/serialise.cpp
  src/output/table.cpp
  src/output/text.cpp
  src/output/words.cpp
  src/output/write_file.cpp
  src/plot/axis.cpp
  src/plot/canvas.cpp
  src/plot/chart.cpp
  src/plot/lanes.cpp
  src/plot/legend.cpp
  src/plot/plot.cpp
  src/report/curves.cpp
  src/report/page.cpp
  src/report/report.cpp
  src/report/section.cpp
  src/report/study_figures.cpp
  src/report/study_report.cpp
  src/report/system_figures.cpp
  src/report/timeline_figure.cpp)
switchq_use_internal_headers(switchq_validation)
target_link_libraries(switchq_validation
  PUBLIC switchq::scenarios switchq::sim switchq::analytic
  PRIVATE nlohmann_json::nlohmann_json $<BUILD_INTERFACE:Boost::headers>)
# Nothing here is hot, and full optimisation would double the time it takes to build.
target_compile_options(switchq_validation PRIVATE $<$<CONFIG:Release>:-O1>)

# The report's template is part of the program.
set(templates ${CMAKE_CURRENT_SOURCE_DIR}/src/report/template)
file(READ ${templates}/page.mustache page_template)
file(READ ${templates}/table.mustache table_template)
file(READ ${templates}/style.css style_sheet)
set_property(DIRECTORY APPEND PROPERTY CMAKE_CONFIGURE_DEPENDS
  ${templates}/page.mustache ${templates}/table.mustache ${templates}/style.css)
configure_file(${templates}/page_template.hpp.in generated/page_template.hpp @ONLY)
target_include_directories(switchq_validation SYSTEM PRIVATE
  ${CMAKE_CURRENT_BINARY_DIR}/generated ${MUSTACHE_INCLUDE_DIR})
add_subdirectory(tests)
