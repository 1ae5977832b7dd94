switchq_library(validation)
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
